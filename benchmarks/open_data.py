"""Importing dumps of 43,500 and 435,000 firms, against unzipping and parsing them. Linux only."""

import argparse
import asyncio
import os
import random
import re
import shutil
import statistics
import sys
import time
import zipfile
from contextlib import ExitStack, suppress
from decimal import Decimal
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

from lxml import etree
from sqlalchemy import text

from bot.storage import open_database
from scoring.statement import LINES, Form
from tests.readers.samples import CODE, NAME, filing
from tests.support.dumps import blank_of, changed, inner_name, named
from tests.support.postgres import running_postgres
from tests.support.process import BotProcess
from tests.support.telegram import Telegram
from tests.support.typist import Typist

# The sizes' shares are those of the real dump for 2024.
_SHARES = {Form.FULL: 0.04, Form.SMALL: 0.56, Form.MICRO: 0.40}
_CORRECTED = 0.03
_VARIANTS = 300
_OWNERS = 10
_LOOKUPS = 2000


def _variants(form, digits):
    """Filings as long as real ones: those list their unused lines too, and have a longer heading."""
    xml = filing(form, digits)
    unused = [line for line in LINES[form] if str(line)[0] in digits and f"{line}" not in xml]
    tags = ("A{}", "B{}") if form is Form.FULL else ("A{}_3", "A{}_4")
    zeros = "".join(f"<{tag}>0.0</{tag}>\r\n".format(line, line) for line in unused for tag in tags)
    heading = "".join(f"<FIRM_{n}>Товариство з обмеженою відповідальністю</FIRM_{n}>\r\n" for n in range(8))
    xml = xml.replace("</DECLARBODY>", f"{zeros}{heading}</DECLARBODY>")
    amount = re.compile(r"(<[AB]\d{4}(?:_\d)?>)([-\d.]+)")
    return [
        amount.sub(lambda cell, times=times: f"{cell[1]}{Decimal(cell[2]) * times}", xml).encode()
        for times in range(1, _VARIANTS + 1)
    ]


def write_dump(path, firms):
    """Nested, with the codes in no order, some corrections, and form 3 beside forms 1 and 2."""
    chance = random.Random(351)
    codes = [f"{code:08}" for code in chance.sample(range(10**5, 46 * 10**6), firms)]
    kinds = {form: [_variants(form, "12")] for form in (Form.SMALL, Form.MICRO)}
    kinds[Form.FULL] = [_variants(Form.FULL, digits) for digits in "12"]
    kinds[Form.FULL].append([changed(xml, C_DOC_SUB="003") for xml in kinds[Form.FULL][1]])
    forms = chance.choices(list(_SHARES), list(_SHARES.values()), k=firms)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as outer:
        for form, variants in ((size, each) for size in kinds for each in kinds[size]):
            with (
                outer.open(inner_name(blank_of(variants[0])), "w", force_zip64=True) as stream,
                zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as inner,
            ):
                name = named(variants[0])[0]
                for code in (code for code, own in zip(codes, forms, strict=True) if own is form):
                    for month in ("03", "06") if chance.random() < _CORRECTED else ("03",):
                        xml = chance.choice(variants).replace(CODE.encode(), code.encode())
                        xml = xml.replace(NAME.encode(), f"ТОВАРИСТВО З ОБМЕЖЕНОЮ «ФІРМА {code}»".encode())
                        inner.writestr(name.replace(CODE, code).replace("-03-", f"-{month}-"), xml)
    return codes


def unzip_and_parse(path):
    """The baseline's seconds, its members and their bytes."""
    began, members, size = time.perf_counter(), 0, 0
    with zipfile.ZipFile(path) as outer:
        for name in outer.namelist():
            with TemporaryFile() as spool, outer.open(name) as stream:
                shutil.copyfileobj(stream, spool)
                with zipfile.ZipFile(spool) as inner:
                    for member in inner.infolist():
                        etree.fromstring(inner.read(member))
                        members, size = members + 1, size + member.file_size
    return time.perf_counter() - began, members, size


def _note_peaks(pid, peaks):
    with suppress(OSError, TypeError):
        peaks[pid] = int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                _note_peaks(int(child), peaks)


async def run_import(path, url):
    """Seconds from the command's start to its end, and the sum of its processes' peak megabytes."""
    began, peaks = time.perf_counter(), {}
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "bot", "import", path),
        env=os.environ | {"DATABASE_URL": url},
        stdout=asyncio.subprocess.DEVNULL,
    )
    ended = asyncio.ensure_future(process.wait())
    while not ended.done():
        _note_peaks(process.pid, peaks)
        await asyncio.wait([ended], timeout=0.1)
    assert ended.result() == 0
    return time.perf_counter() - began, sum(peaks.values())


async def _megabytes_stored(database):
    if database.engine.is_sqlite:
        query = "SELECT page_count * page_size AS size FROM pragma_page_count, pragma_page_size"
    else:
        query = "SELECT pg_total_relation_size('filings') AS size"
    return (await database.engine.rows(text(query)))[0]["size"] / 2**20


async def look_up(subjects):
    """The median seconds in each database, taking turns. `subjects` are pairs of a database and its codes."""
    times = [[] for _ in subjects]
    for turn in range(_LOOKUPS):
        for (database, codes), own in zip(subjects, times, strict=True):
            began, code = time.perf_counter(), codes[turn % len(codes)]
            dossier = (await database.filings.record(code)).latest()
            own.append(time.perf_counter() - began)
            assert (dossier.heading.company_code, dossier.lacking) == (code, [])
    return [statistics.median(own) for own in times]


async def steps_during_import(path, url, folder):
    latencies, user_ids = [], count(1)
    async with Telegram(rate_limits=False) as telegram, BotProcess(telegram, folder, DATABASE_URL=url):
        importing = asyncio.create_task(run_import(path, url))

        async def owner():
            while not importing.done():
                typist = Typist(telegram.user(next(user_ids)))
                while not typist.at_review:
                    began = time.perf_counter()
                    await typist.step()
                    latencies.append(time.perf_counter() - began)
                    await asyncio.sleep(0.3)

        await asyncio.gather(importing, *(owner() for _ in range(_OWNERS)))
    return latencies


async def measure(folder, sizes, new_database):
    runs = []
    for firms in sizes:
        codes = write_dump(dump := folder / f"{firms}.zip", firms)
        baseline, url = unzip_and_parse(dump), new_database()
        runs.append((url, codes, baseline, await run_import(dump, url)))
    async with open_database(runs[0][0]) as smaller, open_database(runs[1][0]) as larger:
        lookups = await look_up([(smaller, runs[0][1]), (larger, runs[1][1])])
        stored = [await _megabytes_stored(each) for each in (smaller, larger)]
    print("| Firms | Members | XML, MB | Baseline, s | Import, s | Speed, of baseline | µs a member", end=" ")
    print("| Peak MB | Look-up, ms | Stored, MB |\n" + "|---" * 10 + "|")
    for (_, codes, (baseline, members, size), (seconds, peak)), lookup, megabytes in zip(
        runs, lookups, stored, strict=True
    ):
        print(
            f"| {len(codes):,} | {members:,} | {size / 2**20:,.0f} | {baseline:.1f} | {seconds:.1f} "
            f"| {baseline / seconds:.2f} | {seconds / members * 1e6:.0f} | {peak:.0f} | {lookup * 1000:.2f} "
            f"| {megabytes:.0f} |",
            flush=True,
        )
    latencies = await steps_during_import(dump, new_database(), folder)
    cuts = statistics.quantiles(latencies, n=100, method="inclusive")
    print(
        f"{len(latencies):,} wizard steps during the larger import: p50 {cuts[49] * 1000:.0f} ms, "
        f"p99 {cuts[98] * 1000:.0f} ms, longest {max(latencies) * 1000:.0f} ms"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--firms", type=int, default=435_000, help="in the larger dump")
    parser.add_argument("--postgres", action="store_true")
    options = parser.parse_args()
    with ExitStack() as stack:
        temporary, numbers = Path(stack.enter_context(TemporaryDirectory())), count()
        postgres = options.postgres and stack.enter_context(running_postgres())
        new = postgres.new_database if postgres else lambda: f"sqlite:///{temporary}/{next(numbers)}.sqlite3"
        asyncio.run(measure(temporary, (options.firms // 10, options.firms), new))
