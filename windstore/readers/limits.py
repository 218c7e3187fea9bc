"""How large a file may be. Each limit lies well above what stations and loggers produce."""

from windstore.errors import WindstoreError

MB = 1_000_000

FILE_BYTES = 4000 * MB
UNPACKED_BYTES = 4000 * MB
PACKING_RATIO = 250
"""Measurements pack by a factor of 5 to 50. It applies to what unpacks to more than `ANY_RATIO_BYTES`."""
ANY_RATIO_BYTES = 50 * MB
INNER_ZIP_BYTES = 500 * MB
WORKBOOK_BYTES = 500 * MB
"""Unpacked. A sheet is held in memory whole."""
SHEET_CELLS = 50_000_000
COLUMNS = 5000
LINE_BYTES = 1 * MB
NESTING = 3
BAD_ROWS = 100_000
STATIONS = 10_000
LIST_ROWS = 200_000
"""Of maxima, or of a power curve."""


def check_size(name: str, size: int, limit: int, what: str) -> None:
    if size > limit:
        raise WindstoreError(
            f"{name}: {what} is over the limit of {limit // MB:,} MB. Split it into smaller files, by year for example."
        )


def check_unpacked(name: str, size: int, packed: int) -> None:
    check_size(name, size, UNPACKED_BYTES, "its unpacked size")
    if size > max(ANY_RATIO_BYTES, PACKING_RATIO * packed):
        raise WindstoreError(
            f"{name}: it unpacks to over {PACKING_RATIO} times its size, which is the limit. "
            "If it does hold measurements, unpack it first."
        )
