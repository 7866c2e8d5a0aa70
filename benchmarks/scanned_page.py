"""A scanned page against rapidocr's whole-page mode: CPU time on one thread, with the models loaded.

python -m benchmarks.scanned_page [SCAN.pdf ...]
"""

import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pypdfium2
from rapidocr import RapidOCR

from scoring.readers.formats.scan import Scan
from scoring.readers.pictures.reader import read_scans
from scoring.statement import Form
from tests.support.blanks import draw, invent_firm
from tests.support.camera import saved

DOTS_AN_INCH = 200


def scanned_pages(paths: list[str]) -> Iterator[bytes]:
    """Of these files or, with none, of a form of each size. As a scanner saves them."""
    files = [Path(path).read_bytes() for path in paths]
    for file in files or [saved(draw(invent_firm(form, 1)), "PDF", resolution=250) for form in Form]:
        for page in pypdfium2.PdfDocument(file):
            yield saved(np.asarray(page.render(scale=DOTS_AN_INCH / 72).to_pil()), "JPEG", quality=85)


def seconds(read: Callable[[bytes], object], page: bytes) -> float:
    start = time.process_time()
    read(page)
    return time.process_time() - start


def main(paths: list[str]) -> None:
    threads = {f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")}
    readers = (
        lambda page: read_scans([Scan(page)]),
        RapidOCR(params=threads | {"Global.log_level": "error"}),
    )
    pages = list(scanned_pages(paths))
    for read in readers:
        read(pages[0])
    times = np.array([[seconds(read, page) for read in readers] for page in pages])
    (ours, theirs), ratios = times.mean(0), times[:, 1] / times[:, 0]
    print(f"{len(pages)} pages: ours {ours:.2f} s a page, rapidocr's whole-page mode {theirs:.2f} s of CPU")
    print(f"{theirs / ours:.1f} times quicker; by the page, from {ratios.min():.1f} to {ratios.max():.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
