"""Picture files and the pages of PDFs, as grey pixels."""

import io
from collections.abc import Callable, Iterator
from functools import partial

import cv2
import numpy as np
import pillow_heif
import pypdfium2
from numpy.typing import NDArray
from PIL import Image

from scoring.readers import limits
from scoring.readers.formats.scan import Scan
from scoring.readers.part import Unreadable

Pixels = NDArray[np.uint8]
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "HEIF", "AVIF", "GIF", "BMP")
_PAGE_SIDE = 2400
_LARGEST_SIDE = 3000

pillow_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False, decode_threads=1)
# The limits below are checked instead, before any pixel is decoded.
Image.MAX_IMAGE_PIXELS = None


def open_pages(scans: list[Scan]) -> Iterator[Pixels]:
    """One at a time, since each takes megabytes. Raises Unreadable."""
    pages = [page for scan in scans for page in _pages_of(scan)]
    if len(pages) > limits.MAX_SCANNED_PAGES:
        raise Unreadable("too_many_scans")
    return (page() for page in pages)


def _pages_of(scan: Scan) -> list[Callable[[], Pixels]]:
    if scan.pages:
        document = pypdfium2.PdfDocument(scan.content)
        return [partial(_render, document, number) for number in scan.pages]
    with _open(scan.content) as image:
        # The further frames of other formats are previews, depth maps or an animation.
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
    return [partial(_decode, scan.content, number if count > 1 else None) for number in range(count)]


def _open(content: bytes) -> Image.Image:
    return Image.open(io.BytesIO(content), formats=_FORMATS)


def _render(document: pypdfium2.PdfDocument, number: int) -> Pixels:
    # pdfium keeps a page's decoded pictures until it is closed.
    page = document[number]
    try:
        return _without_colour(page.render(scale=_PAGE_SIDE / max(page.get_size())).to_pil())
    finally:
        page.close()


def _decode(content: bytes, frame: int | None) -> Pixels:
    with _open(content) as image:
        if frame:
            image.seek(frame)
        is_jpeg = image.format in ("JPEG", "MPO")
        most = limits.MAX_JPEG_MEGAPIXELS if is_jpeg else limits.MAX_MEGAPIXELS
        if image.width * image.height > most * 10**6:
            raise Unreadable("too_many_pixels")
        if is_jpeg and (shrink := max(image.size) // _PAGE_SIDE):
            image.draft(None, (image.width // shrink or 1, image.height // shrink or 1))
        return _without_colour(_shrunk(image))


def _shrunk(image: Image.Image) -> Image.Image:
    scale = min(1, _LARGEST_SIDE / max(image.size))
    size = (round(image.width * scale) or 1, round(image.height * scale) or 1)
    if image.mode.startswith("I;16"):
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    elif image.mode in ("1", "P"):
        image = image.convert("RGBA" if image.has_transparency_data else "L")
    return image.resize(size, Image.Resampling.HAMMING) if scale < 1 else image


def _without_colour(image: Image.Image) -> Pixels:
    """The brightest channel: a blue stamp or a marker's stroke fades, and black print stays."""
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    if image.mode == "L":
        return np.asarray(image)
    red, green, blue = cv2.split(np.asarray(image.convert("RGB")))
    return np.maximum(np.maximum(red, green), blue, dtype=np.uint8)
