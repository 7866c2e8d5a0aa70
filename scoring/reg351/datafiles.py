"""Reading a folder of law kept as .toml or .json files."""

import json
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

Content = TypeVar("Content", bound=BaseModel)


class EditionError(ValueError):
    """An edition's file cannot be used; the message names the file and the fault."""


def read_folder(folder: Path, schema: type[Content]) -> Iterator[tuple[Path, Content]]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise EditionError(f"{folder}: {error.strerror}") from None
    for path in paths:
        if path.suffix.lower() in (".toml", ".json") and not path.name.startswith("."):
            yield path, read_file(path, schema)


def read_file(path: Path, schema: type[Content]) -> Content:
    try:
        raw = path.read_bytes()
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        if path.suffix.lower() == ".json":
            return schema.model_validate(json.loads(text, parse_float=Decimal))
        return schema.model_validate(tomllib.loads(text, parse_float=Decimal))
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])) or schema.__name__.lower()
        raise EditionError(f"{path}: {place}: {fault['msg'].removeprefix('Value error, ')}") from None
    except UnicodeError:
        raise EditionError(f"{path}: save the file as UTF-8") from None
    except (OSError, ValueError) as error:
        raise EditionError(f"{path}: {error}") from None
