"""The second opinions in plain words."""

from bot.i18n import Translator
from bot.wording.assessment import pd_range
from bot.wording.section import Section
from bot.wording.zones import zone_of
from scoring.opinions import Express, Needs, Opinions, OtherEdition, Staged
from scoring.opinions.express import express_so_far
from scoring.opinions.staged import stage_needs, stages_so_far
from scoring.report import Report

_TONE_OF_LETTER = {"А": "good", "Б": "good", "В": "middling", "Г": "weak", "Д": "weak"}


def opinion_sections(report: Report, t: Translator) -> list[Section]:
    """The opinions that have their figures, after a comparison of them. They hold no sum of money."""
    if not (opinions := report.opinions):
        return []
    sections = []
    if isinstance(opinions.express, Express):
        sections.append(Section(t("opinions.title.express"), _express(opinions.express, t)))
    if isinstance(opinions.staged, Staged):
        sections.append(Section(t("opinions.title.staged"), _staged(opinions.staged, t)))
    if not isinstance(other := opinions.edition_2018, Needs):
        text = (
            t("opinions.other", number=other.borrower_class, pd=pd_range(other.pd, t))
            if other
            else t("opinions.other.none")
        )
        sections.append(Section(t("opinions.title.edition_2018"), [text]))
    return [*_comparison(report, opinions, t), *sections]


def sections_so_far(report: Report, t: Translator) -> list[Section]:
    """What the opinions that still lack figures can say already."""
    opinions, statement, sections = report.opinions, report.statement, []
    if opinions and isinstance(opinions.express, Needs):
        express = express_so_far(statement, report.loan)
        if any(points is not None for points in express.points.values()):
            sections.append(("express", _express(express, t)))
    if opinions and isinstance(opinions.staged, Needs):
        stages, lacking = _stages(stages_so_far(statement, report.standing), t), stage_needs(statement)
        if rows := [row for stage, own in enumerate(stages, start=1) if stage not in lacking for row in own]:
            sections.append(("staged", rows))
    return [Section(t("opinions.so_far", title=t(f"opinions.title.{name}")), rows) for name, rows in sections]


def _comparison(report: Report, opinions: Opinions, t: Translator) -> list[Section]:
    """Each method's answer as good, middling or weak. They are set side by side, never averaged."""
    tones: dict[str, str] = {"main": zone_of(report, report.assessment.borrower_class)}
    if isinstance(opinions.express, Express):
        low, high = (_TONE_OF_LETTER[letter] for letter in opinions.express.classes)
        tones["express"] = low if low == high else "open"
    if isinstance(staged := opinions.staged, Staged):
        spotless = staged.growth_verdict == "positive" and staged.stability != "insufficient"
        tones["staged"] = "weak" if staged.stops_at else "good" if spotless else "middling"
    if isinstance(opinions.edition_2018, OtherEdition):
        tones["edition_2018"] = zone_of(report, opinions.edition_2018.borrower_class)
    if len(tones) == 1:
        return []
    rows = [
        t(f"opinions.tone.{tone}", methods=", ".join(t(f"opinions.name.{name}") for name in named))
        for tone in ("good", "middling", "weak", "open")
        if (named := [name for name in tones if tones[name] == tone])
    ]
    settled = [tone for tone in tones.values() if tone != "open"]
    if len(set(settled)) > 1:
        rows.insert(0, t("opinions.differ"))
    elif len(settled) > 1:
        rows.insert(0, t("opinions.agree") if len(settled) == len(tones) else t("opinions.agree_so_far"))
    return [Section(t("opinions.title.comparison"), rows)]


def _express(express: Express, t: Translator) -> list[str]:
    score = "–".join(dict.fromkeys(t.number(bound) for bound in express.score))
    rows = [t("opinions.express.rating", score=score, letters="–".join(dict.fromkeys(express.classes)))]
    if costly := [
        f"{t(f'opinions.indicator.{name}')} (−{t.number(lost)})" for name, lost in express.lost[:3]
    ]:
        rows.append(t("opinions.express.costly", names="; ".join(costly)))
    if unknown := [
        t(f"opinions.indicator.{name}") for name, points in express.points.items() if points is None
    ]:
        rows.append(t("opinions.express.range", names="; ".join(unknown)))
    if express.borrowed_scale:
        rows.append(t("opinions.express.borrowed_scale"))
    return rows


def _staged(staged: Staged, t: Translator) -> list[str]:
    verdict = t("opinions.stops", stage=staged.stops_at) if staged.stops_at else t("opinions.passes")
    return [*(row for stage in _stages(staged, t) for row in stage), verdict]


def _stages(staged: Staged, t: Translator) -> list[list[str]]:
    growth = t(f"opinions.growth.{staged.growth_verdict}", rate=t.number(staged.growth or 0, 3))
    if staged.left_out and staged.growth is not None:
        names = ", ".join(t(f"opinions.measure.{name}") for name in staged.left_out)
        growth += f" {t('opinions.left_out', names=names)}"
    distance = t("opinions.no_equity")
    if staged.distance is not None:
        distance = t(f"opinions.distance.{staged.distance_verdict}", distance=t.number(staged.distance, 2))
    missed = [
        t(
            "opinions.missed.at_most" if norm.at_most else "opinions.missed.at_least",
            name=t(f"opinions.norm.{norm.name}"),
            value=t.number(100 * norm.value),
            norm=t.number(100 * norm.norm),
        )
        for norm in staged.missed
    ]
    if missed:
        distance += f" {t('opinions.missed')}"
    return [[t(f"opinions.stability.{staged.stability}")], [growth], [distance, *missed]]
