"""Bounds on one file. A real statement is tens of kilobytes, a few pages and a few thousand cells."""

MEGABYTE = 2**20
MAX_FILE_BYTES = 20 * MEGABYTE
# A file up to this size never waits behind a larger one.
SMALL_FILE_BYTES = 2 * MEGABYTE
MAX_UNPACKED_BYTES = 60 * MEGABYTE
MAX_MEMBERS = 200
MAX_NESTING = 5
MAX_PAGES = 300
MAX_CELLS = 500_000
MAX_SECONDS = 20
MAX_MEMORY_BYTES = 350 * MEGABYTE

# Phones make JPEGs of up to 200 megapixels, which are decoded at a fraction of their size, and HEICs of 50.
MAX_JPEG_MEGAPIXELS = 250
MAX_MEGAPIXELS = 65
MAX_SCANNED_PAGES = 50
MAX_PICTURE_SECONDS = 120
MAX_PICTURE_MEMORY_BYTES = 1200 * MEGABYTE
