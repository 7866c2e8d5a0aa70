"""Accuracy on the labelled phrases: `python -m tests.activities.measure`."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from scoring.activities import guess_activity
from scoring.statement import section_of


@dataclass
class Figures:
    phrases: int = 0
    first: int = 0
    among_four: int = 0
    sure: int = 0
    sure_and_wrong: int = 0
    non_activities: int = 0
    non_activities_with_codes: int = 0


def measure(name):
    figures = Figures()
    labelled = tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))
    for section, phrases in labelled.items():
        for guess in map(guess_activity, phrases):
            sections = [section_of(code) for code in guess.codes]
            figures.sure += guess.sure
            figures.sure_and_wrong += guess.sure and sections[0] != section
            if section == "none":
                figures.non_activities += 1
                figures.non_activities_with_codes += bool(sections)
            else:
                figures.phrases += 1
                figures.first += sections[:1] == [section]
                figures.among_four += section in sections
    return figures


if __name__ == "__main__":
    for name in ("unseen", "tuned"):
        print(name, measure(name))
