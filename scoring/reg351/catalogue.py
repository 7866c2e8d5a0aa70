"""Loading edition files, and choosing the model for a firm."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from scoring.reg351.datafiles import EditionError, read_folder
from scoring.reg351.model import Model
from scoring.reg351.rules import CORRECTIONS_FOLDER, load_rules
from scoring.reg351.schema import Edition, size_of
from scoring.statement import Form

_BUILT_IN = Path(__file__).with_name("editions")


class NoModel(LookupError):
    """The edition is unknown, or has no model for this form and section."""


class Editions:
    def __init__(self, editions: Iterable[Edition], extra_dir: Path | None = None) -> None:
        """Of two editions with one id, the later outranks the earlier wherever it has a model."""
        self.extra_dir = extra_dir
        self.by_id: dict[str, Edition] = {}
        self._models: dict[tuple[str | None, Form, str], Model] = {}
        for edition in sorted(editions, key=lambda edition: edition.id):
            self.by_id[edition.id] = edition
            for name, card in edition.models.items():
                for form in (form for form in Form if size_of(form) == card.size):
                    model = Model(edition, name, form, extra_dir)
                    for section in card.sections:
                        self._models[edition.id, form, section] = model
                        if not edition.cross_check_only:
                            self._models[None, form, section] = model

    def model_for(self, form: Form, section: str, edition: str | None = None) -> Model:
        """The named edition's model, or that of the newest edition which covers the firm."""
        try:
            return self._models[edition, form, section]
        except KeyError:
            raise NoModel(f"edition {edition} has no model for form {form}, section {section}") from None


@cache
def _built_in() -> tuple[Edition, ...]:
    return tuple(edition for _, edition in read_folder(_BUILT_IN, Edition))


def edition_in_force() -> str:
    return max(edition.id for edition in _built_in())


def is_repealed(edition: str) -> bool:
    return edition < edition_in_force()


@cache
def load_editions(extra_dir: Path | None = None) -> Editions:
    """The built-in editions, and those of the .toml and .json files in `extra_dir`."""
    if extra_dir and not extra_dir.is_dir():
        raise EditionError(f"{extra_dir}: no such folder")
    editions, corrections = list(_built_in()), load_rules(extra_dir)
    # An operator may have had a file of their own for the edition in force before it was built in.
    taken = {edition.id for edition in editions} - {edition_in_force()}
    for path, edition in read_folder(extra_dir, Edition) if extra_dir else ():
        if edition.id in taken:
            raise EditionError(f"{path}: there is already an edition {edition.id}")
        if edition.corrections not in corrections:
            raise EditionError(f"{path}: corrections: there are none with the id {edition.corrections}")
        taken.add(edition.id)
        editions.append(edition)
    if unused := corrections.keys() - {edition.corrections for edition in editions}:
        # Most likely a copy that was meant to outrank the built-in file, under another id.
        raise EditionError(f"{extra_dir}/{CORRECTIONS_FOLDER}: no edition uses the corrections {min(unused)}")
    return Editions(editions, extra_dir)
