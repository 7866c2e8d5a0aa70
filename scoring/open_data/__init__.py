"""The state's open data on financial statements. The readers of dumps are imported by name: they load lxml."""

from scoring.open_data.record import Published, Record

__all__ = ["Published", "Record"]
