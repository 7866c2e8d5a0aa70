"""Containers and file formats: from bytes to a filing, or to the sheets of a printout."""
