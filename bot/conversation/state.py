"""Where a user is in the conversation. Stored as JSON, so fields may be added but not renamed."""

from decimal import Decimal

from pydantic import BaseModel, Field

from bot.uploads.state import Upload
from bot.wizard.draft import Draft
from bot.wizard.inquiry import Inquiry


class State(BaseModel):
    # The kind of question that is open, for the metrics and the terminal; empty when none is.
    step: str = ""
    turn: int = 0
    draft: Draft | None = None
    # An inquiry or a renaming takes typed answers before the draft does.
    inquiry: Inquiry | None = None
    renaming: int | None = None
    upload: Upload = Field(default_factory=Upload)
    # The two readings of an ambiguous amount, while the user chooses.
    readings: tuple[Decimal, ...] = ()

    def move_on(self) -> None:
        """The user turned to something else, so what they type next is no name."""
        self.renaming = None
        # With a draft behind it, a calculation goes on catching amounts until the draft is resumed.
        if self.inquiry and self.inquiry.lingering and not self.draft:
            self.leave_side_questions()

    def leave_side_questions(self) -> None:
        self.inquiry = self.renaming = None
        self.readings = ()
        self.step = self.step if self.draft else ""
