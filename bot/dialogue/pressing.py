"""Words press the buttons on screen, and "stop" stops."""

from functools import partial

from bot.dialogue.hearing import Reading, Sureness, Understood
from bot.dialogue.question import Expects
from bot.dialogue.screen import Reply, Screen, lines, resume_button, unpack_once, view_button
from bot.dialogue.state import Offered
from bot.dialogue.talk import Talk
from bot.i18n import Translator
from bot.words.buttons import Choice, buttons_meant
from bot.words.said import Said

_MOST_NAMED, _MOST_OTHER_WORDS = 3, 3
# A group of words -> what is said where no button has that meaning.
_NO_SUCH_BUTTON = {
    "skip": "cannot_skip",
    "back": "nothing_before",
    "go": "answer_first",
    "ok": "answer_first",
    "yes": "say_more",
    "no": "say_more",
    "wrong": "say_more",
}


def button_reading(talk: Talk, said: Said) -> Reading | None:
    state = talk.state
    live = [each for each in state.buttons if state.honours(each.data or "")]
    takes_amount = bool(state.shown and state.shown.expects is Expects.AMOUNT)
    fit = buttons_meant(said, [Choice(each.label, each.span) for each in live], takes_figures=takes_amount)
    if fit is None:
        return _without_a_button(talk, said, live)
    meant = [live[at] for at in fit.buttons]
    if len(meant) > 1:
        sureness = Sureness.LIKELY if fit.is_plain and not said.asks else Sureness.DOUBTFUL
        return talk.asking_back(sureness, _which(meant, talk.t))
    # «Кредитна лінія?» asks what that is, and «немає часу» is no zero.
    wonders = "?" in said.text and _is_reply(meant[0]) and not said.is_only("back", "skip", "unsure")
    if takes_amount and not fit.is_plain and said.of("none", "no"):
        return None
    if not (fit.is_plain or _is_reply(meant[0])) and (said.unknown or said.of("hello")):
        return None
    otherwise = Sureness.LIKELY if _is_reply(meant[0]) else Sureness.DOUBTFUL
    sureness = Sureness.PLAIN if fit.is_plain and fit.is_firm else otherwise
    return Reading(
        Sureness.DOUBTFUL if wonders else sureness, Understood.BUTTON, partial(_press, talk, meant[0])
    )


def stop_reading(talk: Talk, said: Said) -> Reading | None:
    stop = said.of("stop") - said.denied
    others = said.content - stop - said.of("no", "ok", "thanks")
    if (
        not (stop and said.is_readable)
        or said.figures
        or len(others) > _MOST_OTHER_WORDS
        or (others and said.asks)
    ):
        return None
    return Reading(Sureness.NAMED if others else Sureness.PLAIN, Understood.BUTTON, partial(_stop, talk))


def _is_reply(button: Offered) -> bool:
    return isinstance(unpack_once(button.data or ""), Reply)


def _without_a_button(talk: Talk, said: Said, live: list[Offered]) -> Reading | None:
    question, harmless = talk.state.shown, [each for each in live if each.data]
    if not (question and said.is_readable) or question.is_outcome:
        return None
    declines = not said.asks and said.of("no", "not", "same")
    if declines and (len(live), len(harmless)) == (2, 1):
        # No to "delete it?" is the only other button.
        return Reading(Sureness.LIKELY, Understood.BUTTON, partial(_press, talk, harmless[0]))
    if said.is_only("back") and not question.lasting:
        return Reading(Sureness.LIKELY, Understood.BUTTON, partial(_stop, talk))
    key = next((key for name, key in _NO_SUCH_BUTTON.items() if said.is_only(name)), None)
    return talk.asking_back(Sureness.LIKELY, talk.t(f"chat.words.{key}")) if key else None


async def _press(talk: Talk, button: Offered) -> None:
    if button.data is None:
        talk.note(talk.t("chat.words.needs_tap", label=button.label))
        return
    if _is_reply(button) and button.label[0].isalnum() and not button.label.isdecimal():
        talk.echo(f"✅ {button.label}")
    talk.tap(button.data)


def _which(meant: list[Offered], t: Translator) -> str:
    labels = [t("chat.words.label", label=each.label) for each in meant]
    named = t("chat.words.which", others=", ".join(labels[:-1]), last=labels[-1])
    return named if len(meant) <= _MOST_NAMED else t("chat.words.say_more")


async def _stop(talk: Talk) -> None:
    """Unlike /cancel, it drops no answers: people also write it to mean "wait"."""
    state, t = talk.state, talk.t
    if state.shown and not (state.shown.lasting and state.shown.is_begun):
        talk.retype("/cancel")
    elif state.has_work:
        await talk.show(Screen(lines(t("chat.words.paused")), [[resume_button(t)]]))
    else:
        await talk.show(Screen(lines(t("chat.idle")), [[view_button("new", t)]]))
