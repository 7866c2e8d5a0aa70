"""What has been read from a user's files so far. The files themselves are never kept."""

from pydantic import BaseModel, Field

from scoring.readers import Dossier

UPLOAD_STEP = "upload"
_MAX_SET_ASIDE = 3


class Upload(BaseModel):
    dossier: Dossier | None = None
    # Statements that are not on screen, in case another of their forms follows.
    set_aside: list[Dossier] = Field(default_factory=list)

    def take(self, new: Dossier) -> str | None:
        """Make the new parts' dossier the open one. Returns the code of anything the user should be told."""
        waiting, was_open = self._held(), self.dossier
        match = next((held for held in waiting if _belong_together(held, new)), None)
        self.set_aside = [held for held in waiting if held is not match and held.lacking][:_MAX_SET_ASIDE]
        if match is None:
            self.dossier = new
            return was_open.conflict_with(new) if was_open else None
        replaced = any(match.parts.get(kind, part) != part for kind, part in new.parts.items())
        match.parts |= new.parts
        match.additions = [part for part in match.additions if part.kind not in new.parts]
        self.dossier = match
        return "replaced" if replaced else None

    def close(self) -> None:
        """The wizard takes over. A file that names its company can still be joined by its other forms."""
        named = [held for held in self._held() if held.heading.company_code]
        self.dossier, self.set_aside = None, named[:_MAX_SET_ASIDE]

    def _held(self) -> list[Dossier]:
        return [self.dossier, *self.set_aside] if self.dossier else self.set_aside


def _belong_together(held: Dossier, new: Dossier) -> bool:
    if held.conflict_with(new):
        return False
    # A second balance sheet that names no company may be anyone's.
    named = held.heading.company_code and new.heading.company_code
    return bool(named) or not held.parts.keys() & new.parts.keys()
