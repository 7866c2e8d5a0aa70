"""Styled text as plain text: a line for each block, tabs between cells, and nothing that is struck out."""

from typing import Any, NamedTuple

# Where a block or a style may hold words, in the order in which they are shown.
_FIELDS = ("summary", "text", "button", "alternative_text", "expression", "items", "blocks", "credit")
_STRUCK = "strikethrough"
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
        elif isinstance(node, dict) and node.get("type") != _STRUCK:
            has_files |= node.get("type") in _WITH_FILE
            waiting += reversed(_parts(node))
    rows = "".join(pieces).replace("\u200b", "").split("\n")
    return Plain("\n".join(row for row in rows if row.strip()).strip(" "), has_files)


def without_struck(text: str, entities: list[Any]) -> str:
    """Of an ordinary message, whose entities count in UTF-16. One that is all struck out stays as it is."""
    units, kept, position = text.encode("utf-16-le", "surrogatepass"), b"", 0
    for entity in entities:
        match entity:
            case {"type": style, "offset": int(offset), "length": int(length)} if style == _STRUCK:
                kept += units[position : 2 * offset]
                position = max(position, 2 * (offset + length))
    return (kept + units[position:]).decode("utf-16-le", "surrogatepass").strip() or text


def _parts(node: dict[str, Any]) -> list[Any]:
    parts = [node["caption"], "\n"] if "caption" in node else []
    # Or a footnote's number would become a figure's last digit.
    parts += ["^"] if node.get("type") in ("superscript", "subscript") else []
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
