"""The state's open data on financial statements. The readers of dumps load lxml, so are not here."""

from scoring.open_data.record import Published, Record

__all__ = ["Published", "Record"]
