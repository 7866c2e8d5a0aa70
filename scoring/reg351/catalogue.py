"""Loading edition files, and choosing the model for a firm."""

import json
import tomllib
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from pathlib import Path

from pydantic import ValidationError

from scoring.reg351.model import Model
from scoring.reg351.schema import Edition
from scoring.statement import Form

_BUILT_IN = Path(__file__).with_name("editions")
_FORMS_BY_SIZE = {"small": (Form.MICRO, Form.SMALL), "large": (Form.FULL,)}


class EditionError(ValueError):
    """An edition file cannot be used; the message names the file and the fault."""


class NoModel(LookupError):
    """The edition is unknown, or has no model for this form and section."""


class Editions:
    def __init__(self, editions: Iterable[Edition], extra_dir: Path | None = None) -> None:
        self.extra_dir = extra_dir
        self.by_id = {edition.id: edition for edition in sorted(editions, key=lambda edition: edition.id)}
        self._models: dict[tuple[str | None, Form, str], Model] = {}
        for edition in self.by_id.values():
            for name, card in edition.models.items():
                for form in _FORMS_BY_SIZE[card.size]:
                    model = Model(edition, name, form)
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
def load_editions(extra_dir: Path | None = None) -> Editions:
    """The built-in editions, and those of the .toml and .json files in `extra_dir`."""
    if extra_dir and not extra_dir.is_dir():
        raise EditionError(f"{extra_dir}: no such folder")
    editions: dict[str, Edition] = {}
    for folder in filter(None, (_BUILT_IN, extra_dir)):
        for path in sorted(folder.iterdir()):
            if path.suffix.lower() in (".toml", ".json") and not path.name.startswith("."):
                edition = _read_edition(path)
                if edition.id in editions:
                    raise EditionError(f"{path}: there is already an edition {edition.id}")
                editions[edition.id] = edition
    return Editions(editions.values(), extra_dir)


def _read_edition(path: Path) -> Edition:
    try:
        raw = path.read_bytes()
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        if path.suffix.lower() == ".json":
            return Edition.model_validate(json.loads(text, parse_float=Decimal))
        return Edition.model_validate(tomllib.loads(text, parse_float=Decimal))
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])) or "edition"
        raise EditionError(f"{path}: {place}: {fault['msg'].removeprefix('Value error, ')}") from None
    except UnicodeError:
        raise EditionError(f"{path}: save the file as UTF-8") from None
    except (OSError, ValueError) as error:
        raise EditionError(f"{path}: {error}") from None
