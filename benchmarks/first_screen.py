"""What the first screen tells real small firms: its length, and whether any bad fact goes unsaid."""

import argparse
import re
from collections import Counter
from itertools import islice
from pathlib import Path
from statistics import median, quantiles

from bot.cli.batch import rows_with_progress
from bot.dialogue.screen import fits_caption
from bot.i18n import LANGUAGES, translator
from bot.topics.result.screens import EVERYTHING, caption
from bot.wording.speech import money
from scoring.reg351 import Standing, load_editions
from scoring.report import Report, build_report
from scoring.statement import Form

LONGEST_MEDIAN = 700
# The words by which a reader would know each concern.
WORDS = {
    "uk": {
        "loss": "Збиток",
        "negative_equity": "більше, ніж майна",
        "revenue_fell": "Виручка (впала|зникла)",
    },
    "en": {"loss": "A loss", "negative_equity": "exceed assets", "revenue_fell": "Revenue (fell|is gone)"},
}


def untold(report: Report, text: str, language: str) -> list[str]:
    """The concerns that no line of the text names together with its amount."""
    t, missed = translator(language), []
    for code, amount, against, _ in report.concerns:
        figure = money(against if code == "revenue_fell" else amount, t)
        if not any(re.search(WORDS[language][code], row) and figure in row for row in text.splitlines()):
            missed.append(code)
    return missed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="statements in the format of `kredytomir batch`")
    parser.add_argument("--firms", type=int, help="take only this many small and micro firms")
    parser.add_argument("--language", choices=LANGUAGES, default="uk")
    arguments, editions = parser.parse_args(), load_editions()
    t, lengths, counts = translator(arguments.language), [], Counter[str]()
    invitations = [t(f"result.outlook.{zone}") for zone in ("good", "middling")]
    statements = (row.company.statement for row in rows_with_progress(arguments.file) if row.company)
    for statement in islice((each for each in statements if each.form is not Form.FULL), arguments.firms):
        report = build_report(statement, Standing(), editions, with_opinions=False)
        marked_up = caption(report, t, EVERYTHING)
        text = "\n".join(row.striptags() for row in marked_up.splitlines())
        lengths.append(len(text))
        counts["with a concern"] += bool(report.concerns)
        counts["not told of one"] += bool(untold(report, marked_up.unescape(), arguments.language))
        counts["with one, yet told to apply"] += bool(report.concerns) and any(
            own in text for own in invitations
        )
        counts["too long for a caption, so sent whole after the card"] += not fits_caption(marked_up)
    print(f"firms: {len(lengths):,}")
    print(f"characters: median {median(lengths):.0f}, ninth decile {quantiles(lengths, n=10)[-1]:.0f}")
    for name, count in counts.items():
        print(f"{name}: {count:,} ({count / len(lengths):.1%})")
    if (
        median(lengths) >= LONGEST_MEDIAN
        or counts["not told of one"]
        or counts["with one, yet told to apply"]
    ):
        raise SystemExit("a target is missed")


if __name__ == "__main__":
    main()
