"""What the readers of files hand to the reader of pictures, which they do not import."""

from collections.abc import Callable
from dataclasses import dataclass

from scoring.readers.part import Part


@dataclass(frozen=True)
class Scan:
    # One picture file (JPEG, PNG, WebP, TIFF, HEIC...), or a PDF.
    content: bytes
    # Of a PDF, the pages whose picture is to be read, counted from zero.
    pages: tuple[int, ...] = ()


Look = Callable[[list[Scan]], list[Part]]
