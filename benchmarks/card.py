"""A card against a like chart in matplotlib, and memory over 1,000 different cards."""

import asyncio
import io
import mmap
import time
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure

from bot.documents import Disclosure, card_png
from bot.documents.card import card_content
from bot.i18n import translator
from scoring.reg351 import Standing, load_editions
from scoring.report import Report, build_report
from scoring.statement import Statement

SHOWN = Disclosure(amounts=True, name=True)
UK = translator("uk")


def firm(seed: int) -> Report:
    lines = {1165: 100, 1195: 1300, 1300: 1900, 1495: 600 - seed, 1600: 700, 1695: 1300, 2050: 4300, 2165: 70}
    statement = Statement(form="micro", kved="47.11", lines=lines | {2000: 4400 + 3 * seed})
    return build_report(statement, Standing(), load_editions(), with_opinions=False)


def matplotlib_card(report: Report, title: str) -> bytes:
    """The same words, scale and bars at about the same size in pixels."""
    card = card_content(report, UK, title, SHOWN)
    figure = Figure(figsize=(5.56, 8.5), dpi=144)
    heading = [
        card["brand"],
        title,
        card["summary"],
        card["verdict"],
        card["pd"],
        card["meaning"],
        *card["flags"],
    ]
    figure.text(0.05, 0.98, "\n".join(heading), va="top")
    scale, bars = figure.add_axes((0.05, 0.72, 0.9, 0.06)), figure.add_axes((0.05, 0.12, 0.9, 0.55))
    scale.bar([str(n) for n in range(1, 11)], [1 + (n == card["number"]) for n in range(1, 11)])
    scale.set_yticks([])
    for row, side in enumerate(card["sides"]):
        bars.barh(-row, 1, 0.2, fill=False)
        bars.barh(-row, ("weak", "middling", "good").index(side["zone"]) / 3 + 1 / 3, 0.2)
        bars.text(0, 0.15 - row, f"{side['name']}: {side['word']}")
    bars.set_axis_off()
    figure.text(0.05, 0.02, "\n".join(card["footer"]), size=7)
    figure.savefig(png := io.BytesIO(), format="png")
    return png.getvalue()


def resident_megabytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE // 2**20


async def main() -> None:
    ours, theirs, resident = [], [], []
    for seed in range(1100):
        await card_png(firm(seed), UK, f"Крамниця № {seed}", SHOWN)
        if seed in (99, 599, 1099):
            resident.append(resident_megabytes())
    for seed in range(1100, 1140):
        report, title = firm(seed), f"Крамниця № {seed}"
        start = time.process_time()
        await card_png(report, UK, title, SHOWN)
        middle = time.process_time()
        matplotlib_card(report, title)
        ours.append(middle - start)
        theirs.append(time.process_time() - middle)
    print(f"card {median(ours) * 1000:.1f} ms, matplotlib {median(theirs) * 1000:.1f} ms of CPU")
    print(f"{median(theirs) / median(ours):.1f} times quicker")
    print(f"resident MB after 100, 600 and 1,100 cards: {resident}")


if __name__ == "__main__":
    asyncio.run(main())
