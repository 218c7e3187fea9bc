"""A workbook's sheets as tab-separated text, so that they are read like any other table."""

import io
import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import partial

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from windstore.errors import WindstoreError
from windstore.readers import limits
from windstore.readers.documents import Document
from windstore.readers.table.plan import Hints
from windstore.readers.text import HEAD_LINES, Text

_ROWS_IN_A_CHUNK = 20_000
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>(?!</c>)')
_HALF_SECOND = timedelta(milliseconds=500)


def sheets(document: Document, hints: Hints) -> Iterator[Text]:
    """The sheet that was asked for, or else every visible one that is not empty."""
    unpacked = sum(entry.file_size for entry in document.archive.infolist()) if document.archive else document.size
    limits.check_size(document.name, unpacked, limits.WORKBOOK_BYTES, "the workbook's unpacked size")
    limits.check_unpacked(document.name, unpacked, document.size)
    _check_extents(document)
    content = b"".join(document.chunks())
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        visible = [sheet.name for sheet in workbook.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        for name in _chosen(document, workbook.sheet_names, hints) or visible:
            sheet = workbook.get_sheet_by_name(name)
            if not sheet.height:
                continue
            lines = ["\t".join(map(_written, row)) for row in sheet.iter_rows()]
            if filled := [line for line in lines[:HEAD_LINES] if line.strip()]:
                lines = _unpasted(lines) if not any("\t" in line.strip("\t") for line in filled) else lines
                place = f"{document.name}, sheet {name}"
                yield Text(document, place, "utf-8", lines[:HEAD_LINES], partial(_chunks, lines), is_sheet=True)
    except (WindstoreError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # The library's panics are no Exception.
        raise WindstoreError(
            f"{document.name}: the workbook cannot be opened ({error}). Save it again, without a password."
        ) from None


def _check_extents(document: Document) -> None:
    """One stray value in a sheet's far corner makes a rectangle that no memory holds."""
    for part in document.members():
        if "xl/worksheets/" not in part.name or not part.name.endswith(".xml"):
            continue
        declared = re.findall(rb'<dimension ref="\w+:([A-Z]+)(\d+)', part.head(4000))
        if declared and _area(declared) <= limits.SHEET_CELLS:
            continue
        corners = [corner for chunk in part.chunks() for corner in _corner(_FILLED_CELL.findall(chunk))]
        if _area(corners) > limits.SHEET_CELLS:
            raise WindstoreError(
                f"{document.name}: a sheet spans over {limits.SHEET_CELLS:,} cells, which is the limit. "
                "Delete stray cells beyond the table, or save it as CSV."
            )


def _corner(cells: list[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """The cells that lie furthest right and furthest down."""
    return [max(cells, key=lambda cell: (len(cell[0]), cell[0])), cells[-1]] if cells else []


def _area(cells: list[tuple[bytes, bytes]]) -> int:
    """Of the rectangle from A1 that holds cells such as (AB, 12)."""
    columns = [sum((code - 64) * 26**place for place, code in enumerate(reversed(letters))) for letters, _ in cells]
    return int(max(columns, default=0) * max((int(row) for _, row in cells), default=0))


def _chosen(document: Document, names: list[str], hints: Hints) -> list[str]:
    wanted = hints.either("sheet")
    chosen = [name for name in names if wanted and name.strip().casefold() == wanted.strip().casefold()]
    if hints.given.sheet and not chosen:
        raise WindstoreError(f"{document.name}: it has no sheet {wanted!r}. Give --sheet one of: {', '.join(names)}.")
    return chosen


def _unpasted(lines: list[str]) -> list[str]:
    """A CSV file that was opened with the wrong delimiter has each whole line in one cell."""
    return [line.strip("\t") for line in lines]


def _chunks(lines: list[str]) -> Iterator[bytes]:
    for start in range(0, len(lines), _ROWS_IN_A_CHUNK):
        yield "\n".join([*lines[start : start + _ROWS_IN_A_CHUNK], ""]).encode(errors="replace")


def _written(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, str):
        return re.sub(r'[\t\r\n"\0]', " ", value)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        return (value + _HALF_SECOND).isoformat(" ", "seconds")
    return str(value)
