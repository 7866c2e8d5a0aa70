"""From a file's arrival to the wizard: a column, the form, a missing half, the confirmation."""

from pydantic import Field

from bot.dialogue.cells import Column
from bot.dialogue.question import Question
from bot.dialogue.screen import lines, paragraphs
from bot.dialogue.talk import Talk
from bot.topics.statement.draft import Draft
from bot.topics.statement.figures import echo_pasted
from bot.topics.statement.question import DraftQuestion, begin_draft
from bot.topics.statement.steps import Stage
from bot.topics.upload import screens
from bot.topics.upload.album import gather_papers, name_papers
from bot.topics.upload.held import Joined, SetAside
from bot.wording.files import stray_text
from scoring.readers import Dossier
from scoring.readers.part import UNITS
from scoring.statement import Form

_MAX_EARLIER = 3


class UploadQuestion(Question):
    kind = "upload"
    lasting = True

    dossier: Dossier
    # Lines pasted at the wizard's question, which go back to it once their column is known.
    joins_draft: bool = False
    # The owner will type what the files lack, once the guesses about them are settled.
    rest_by_hand: bool = False
    # What each file took the place of, the latest last. Declining the file brings it back.
    earlier: list[Dossier] = Field(default_factory=list)

    async def show(self, talk: Talk) -> None:
        screen = screens.upload_screen(self.dossier, talk.t, awaits_more=not self.rest_by_hand)
        beneath = talk.state.find(DraftQuestion)
        spared = beneath if beneath and (self.joins_draft or self._keeps(beneath.draft)) else None
        replaces = any(each.holds_answers for each in talk.state.questions if each is not spared)
        warning = lines(
            screens.replaces_file(self.earlier[-1], talk.t) if self.earlier else None,
            talk.t("files.replaces_draft") if replaces and not self.earlier else None,
            talk.t("files.replaces_draft_too") if replaces and self.earlier else None,
        )
        await talk.prompt(screen._replace(text=paragraphs(screen.text, warning)))

    async def advance(self, talk: Talk) -> None:
        """Pasted lines need no confirmation, since the wizard shows them all for review."""
        dossier, beneath = self.dossier, talk.state.find(DraftQuestion)
        heading, filings = dossier.heading, talk.services.database.filings
        if (heading.months or 12) < 12 and (record := await filings.record(heading.company_code)):
            record.with_last_year(dossier)
        if not (dossier.is_pasted and dossier.is_settled) or (beneath and not self.joins_draft):
            await self.show(talk)
        elif beneath:
            talk.close(self)
            await beneath.take_figures(talk, dossier)
        else:
            echo_pasted(talk, draft := Draft.of_dossier(dossier))
            talk.note(stray_text(dossier, dossier.forms[0], talk.t))
            await begin_draft(talk, draft)

    async def pressed(self, talk: Talk, value: str) -> None:
        dossier, (action, _, choice) = self.dossier, value.partition(".")
        if action == "drop" and self.earlier:
            self.dossier, self.joins_draft, self.rest_by_hand = self.earlier.pop(), False, False
            talk.state.recall(SetAside).forget(self.dossier)
            talk.note(talk.t("files.brought_back"))
            await self.show(talk)
            return
        if action == "drop":
            talk.close(self)
            talk.note(talk.t("files.dropped"))
            if not talk.state.open:
                await talk.show(screens.other_ways(talk.t, has_work=False))
            return
        if part := dossier.undecided:
            if action == "column" and choice in map(str, range(len(part.undecided))):
                dossier.choose_column(int(choice))
        elif action == "form" and choice in dossier.forms:
            dossier.chosen_form = Form(choice)
        elif action == "months" and choice in map(str, screens.periods_offered(dossier)):
            dossier.chosen_months = int(choice)
        elif action == "period" and choice in map(str, range(len(dossier.periods_in_dispute))):
            dossier.chosen_months, dossier.chosen_year = dossier.periods_in_dispute[int(choice)]
        elif action == "go" and dossier.is_settled:
            self.rest_by_hand = bool(dossier.lacking or dossier.cut_short)
        elif dossier.is_settled:
            self._settle_guess(action, choice)
        # For a picture, which the wizard reviews anyway, "the same" serves as the confirmation.
        confirms = value == "match.same" and dossier.is_pictured and not screens.periods_offered(dossier)
        if (
            (action == "go" or confirms or self.rest_by_hand)
            and dossier.is_settled
            and not dossier.has_guesses
        ):
            await self._hand_over(talk, Stage(choice) if choice in (Stage.ACTIVITY, Stage.PERIOD) else None)
        else:
            await self.advance(talk)

    def _settle_guess(self, action: str, choice: str) -> None:
        dossier = self.dossier
        if action == "unit" and dossier.unit_in_doubt:
            dossier.chosen_unit = next((unit for unit in UNITS if unit == choice), None)
        elif action == "order":
            dossier.choose_order(as_taken=choice == "taken")
        elif action == "match":
            dossier.settle_match(is_same=choice == "same")
            self.rest_by_hand &= choice == "same"

    async def take_figures(self, talk: Talk, dossier: Dossier) -> bool:
        if not dossier.is_pasted or self.dossier.conflict_with(dossier):
            return False
        self.dossier.additions += dossier.parts.values()
        if not dossier.undecided:
            echo_pasted(talk, Draft.of_dossier(dossier))
        await self.advance(talk)
        return True

    def give_way(self, talk: Talk) -> None:
        talk.state.recall(SetAside).keep(self.dossier)

    def _is_for(self, draft: Draft) -> bool:
        return bool(draft.company_code) and draft.company_code == self.dossier.heading.company_code

    def _keeps(self, draft: Draft) -> bool:
        """Whether this is the draft's own statement, and has every figure of it as it stands."""
        if not (self._is_for(draft) and draft.form and self.dossier.is_settled):
            return False
        own = self.dossier.lines(draft.form)
        return all(own.get(line, 0) == amount for line, amount in draft.lines.items())

    async def _hand_over(self, talk: Talk, step: Stage | None) -> None:
        draft, earlier = Draft.of_dossier(self.dossier), talk.state.find(DraftQuestion)
        if earlier and self._is_for(old := earlier.draft) and old.year == draft.year and not draft.rolling:
            draft.last_year, draft.rolling = old.last_year, old.rolling
            draft.last_year_published = old.last_year_published
            if Column.LAST_YEAR in old.seen:
                draft.seen[Column.LAST_YEAR] = old.seen[Column.LAST_YEAR]
        # Lines that are yet to be typed, or were read from a picture, deserve the wizard's review.
        cells = draft.cells(talk.services.editions)
        draft.reviewed = all(map(draft.is_answered, cells)) and not (self.dossier.lacking or draft.seen)
        await begin_draft(talk, draft, step)


def filed_draft(talk: Talk) -> DraftQuestion | None:
    """The work at hand, if it is a draft whose figures came from a company's files."""
    work = talk.state.work
    if not isinstance(work, DraftQuestion):
        return None
    draft = work.draft
    return work if draft.company_code or draft.complete or draft.seen or draft.previous else None


async def take_dossier(talk: Talk, new: Dossier) -> None:
    state = talk.state
    shown = state.shown
    is_only_form_3 = new.is_cash_flow and not new.is_pasted
    if is_only_form_3 and filed_draft(talk) and not state.recall(SetAside).awaits(new):
        name_papers(talk, [*new.beside, "cash"])
        await talk.resume()
        return
    if shown and await shown.take_figures(talk, new):
        return
    asked, was_open = shown and state.open, state.find(UploadQuestion)
    held = was_open.dossier if was_open else None
    earlier, before = list(was_open.earlier) if was_open else [], held and held.model_copy(deep=True)
    if new.is_pasted:
        dossier, remark, replaces = Joined(new, held.conflict_with(new) if held else None, replaces=True)
        if held:
            state.recall(SetAside).keep(held)
    else:
        dossier, remark, replaces = state.recall(SetAside).join(new, held)
        gather_papers(talk, dossier)
    # One that was set aside and is now made whole is not there to come back to.
    earlier = [each for each in earlier if not _is_part_of(each, dossier)]
    if before and replaces:
        earlier.append(before)
    # Nobody expects two look-ups, or a look-up and a newer file, to be joined.
    if (new.open_data and remark != "own_kept") or (
        held and held.open_data == "whole" and remark != "other_company"
    ):
        remark = None
    talk.note(remark and talk.t(f"files.remark.{remark}"))
    joins_draft = new.is_pasted and isinstance(asked, DraftQuestion) and asked.admits(new)
    state.drop_side_questions()
    question = UploadQuestion(dossier=dossier, joins_draft=joins_draft, earlier=earlier[-_MAX_EARLIER:])
    state.questions = [*(each for each in state.questions if each is not was_open), question]
    await question.advance(talk)


def _is_part_of(half: Dossier, whole: Dossier) -> bool:
    return not half.is_whole and all(whole.parts.get(kind) == part for kind, part in half.parts.items())


async def turn_down(talk: Talk, reason: str, *, sole_first: bool = False) -> None:
    """A question on screen stays open, and is asked again under the reason."""
    talk.warn(reason)
    if not talk.state.shown:
        await talk.show(screens.other_ways(talk.t, has_work=talk.state.has_work, sole_first=sole_first))
