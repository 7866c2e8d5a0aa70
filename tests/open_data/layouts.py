"""The same filings in each way that the portal has published them."""

import io
import zipfile
from unittest.mock import patch

from tests.readers.samples import signed, signed_in_chunks
from tests.support.dumps import blank_of, flat, inner_name, named, nested


def _zip64(filings):
    # Every size and offset goes into the ZIP64 fields, as past 4 GB or 65,535 members.
    with patch.object(zipfile, "ZIP64_LIMIT", 1), patch.object(zipfile, "ZIP_FILECOUNT_LIMIT", 0):
        dump = nested(filings)
    assert b"PK\x06\x06" in dump
    return dump


def _streamed(filings):
    """Written to a pipe, so that sizes follow the data; with a comment, and a stub before it."""

    class Pipe(io.BytesIO):
        def seek(self, *_):
            raise OSError

    with zipfile.ZipFile(pipe := Pipe(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = "Рік 2025".encode()
        for xml in filings:
            archive.writestr(*named(xml))
    return b"stub" + pipe.getvalue()


def _each(change):
    return lambda filings: flat([(named(xml)[0], change(xml)) for xml in filings])


def _in_1251(xml):
    """The declaration still says UTF-8."""
    return xml.decode().encode("cp1251")


def _in_transport(xml):
    envelope = signed(xml)
    return b"UA1_SIGN\0" + len(envelope).to_bytes(4, "little") + envelope


def _with_strangers(filings):
    sample = named(filings[0].replace(b"<TIN>", b"<TIN>1"))
    return flat(
        [
            ("opis_2025.zip", flat([("S0110014.XSD", b"<xs:schema/>"), sample])),
            ("Опис.pdf", b"%PDF-1.4"),
            *((f"{place}{inner_name(blank_of(xml))}", flat([xml])) for place, xml in enumerate(filings)),
        ]
    )


LAYOUTS = {
    "nested": nested,
    "nested and stored": lambda filings: nested(filings, zipfile.ZIP_STORED),
    "flat": flat,
    "bzip2": lambda filings: flat(filings, zipfile.ZIP_BZIP2),
    "zip64": _zip64,
    "streamed": _streamed,
    "folders with no form code": lambda filings: flat(
        [("F-I_ric_2023_x/", b""), *((f"F-I_ric_2023_x/{named(xml)[0]}", xml) for xml in filings)]
    ),
    "slashes in the time": lambda filings: flat([named(xml, "2026-02-24 06/22/26") for xml in filings]),
    "names that are paths": lambda filings: flat(
        [(f"../../{place}/C:\\звіт", xml) for place, xml in enumerate(filings)]
    ),
    "windows-1251": _each(_in_1251),
    "byte-order mark": _each(lambda xml: b"\xef\xbb\xbf" + xml),
    "utf-16": _each(lambda xml: xml.decode().encode("utf-16")),
    "signed": _each(lambda xml: signed(_in_1251(xml))),
    "signed in chunks": _each(signed_in_chunks),
    "transport container": _each(_in_transport),
    "unknown envelope": _each(lambda xml: b"\x30\x82\x10\x00\x06\x09\x00\x01" + xml + b"\xa0\x82\x00\xff"),
    "schemas and others beside": _with_strangers,
}
