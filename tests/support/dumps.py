"""Dumps in the layouts of the state's portal, and their import."""

import io
import re
import zipfile
from collections import defaultdict

from bot.storage.filings import Merger
from scoring.open_data.archive import members
from scoring.open_data.dump import read_members
from scoring.reg351 import clock


def field(xml, tag):
    found = re.search(rf"<{tag}>([^<]*)<".encode(), xml)
    return found[1].decode(errors="replace") if found else ""


def changed(xml, **fields):
    """With the text of these tags replaced; `code` stands for both tags that hold it."""
    if code := fields.pop("code", None):
        fields = {"TIN": code, "FIRM_EDRPOU": code} | fields
    for tag, value in fields.items():
        xml, count = re.subn(rf"<{tag}>[^<]*<".encode(), f"<{tag}>{value}<".encode(), xml)
        assert count, tag
    return xml


def blank_of(xml):
    return field(xml, "C_DOC") + field(xml, "C_DOC_SUB").zfill(3) + field(xml, "C_DOC_VER").zfill(2)


def named(xml, received="2026-03-02 16:47:46"):
    """(name, content), as the portal names a member."""
    code, period = field(xml, "TIN"), field(xml, "PERIOD_MONTH") + field(xml, "PERIOD_YEAR")
    return f"{code}_46014{code:0>10}{blank_of(xml)}10000006{period}.XML_{received}.xml", xml


class _Unflagged(zipfile.ZipInfo):
    """The portal writes names in UTF-8 without saying so."""

    __slots__ = ()

    def _encodeFilenameFlags(self):
        return self.filename.encode(), self.flag_bits


def flat(contents, method=zipfile.ZIP_DEFLATED):
    """Of filings, or of (name, content) pairs."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for each in contents:
            name, content = named(each) if isinstance(each, bytes) else each
            archive.writestr(_Unflagged(name), content, method)
    return output.getvalue()


def inner_name(blank, year=2025):
    return f"FG_{year + 1}-01-01_{year + 1}-07-03_Рік_{year}_{blank}.zip"


def nested(filings, method=zipfile.ZIP_DEFLATED):
    """A ZIP for each form, inside one ZIP."""
    by_blank = defaultdict(list)
    for xml in filings:
        by_blank[blank_of(xml)].append(xml)
    return flat([(inner_name(blank), flat(own)) for blank, own in by_blank.items()], method)


async def publish(database, *contents):
    """What `kredytomir import` does, without its processes. Gives the outcomes' counts."""
    found = [(each.name, each.content) for each in members(io.BytesIO(flat(contents)))]
    read = read_members(found, clock.today())
    assert not [each for each in read if isinstance(each, str)], read
    return +await Merger(database.engine).merge(read)
