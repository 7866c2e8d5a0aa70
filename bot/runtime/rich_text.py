"""A rich message as plain text: a line for each block, and tabs between a table's cells."""

from typing import Any, NamedTuple

# Where a block or a style may hold words, in the order in which they are shown.
_FIELDS = ("summary", "text", "button", "alternative_text", "expression", "items", "blocks", "credit")
_WITH_FILE = ("photo", "document")


class Plain(NamedTuple):
    text: str
    has_files: bool


def plain_text(rich_message: Any) -> Plain:
    """Without recursion, so that no depth is too great. A kind that is new to us still gives its words."""
    pieces, has_files, waiting = [], False, [rich_message]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            pieces.append(node)
        elif isinstance(node, list):
            waiting += reversed(node)
        elif isinstance(node, dict):
            has_files |= node.get("type") in _WITH_FILE
            waiting += reversed(_parts(node))
    rows = "".join(pieces).replace("\u200b", "").split("\n")
    return Plain("\n".join(row for row in rows if row.strip()).strip(" "), has_files)


def _parts(node: dict[str, Any]) -> list[Any]:
    parts = [node["caption"], "\n"] if "caption" in node else []
    for name in _FIELDS:
        if name in ("items", "blocks", "credit") and name in node:
            parts += (piece for block in _listed(node[name]) for piece in ("\n", block))
        elif name in node:
            parts.append(node[name])
    for row in _listed(node.get("cells")):
        parts.append("\n")
        parts += [piece for cell in _listed(row) for piece in (cell, "\t" * _width(cell))][:-1]
    return parts


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value] if value else []


def _width(cell: Any) -> int:
    columns = cell.get("colspan") if isinstance(cell, dict) else None
    return columns if isinstance(columns, int) and 0 < columns <= 20 else 1
