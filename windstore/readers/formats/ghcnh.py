"""NOAA's Global Historical Climatology Network hourly, in pipe-separated files of either header."""

from dataclasses import replace
from functools import partial

import numpy as np

from windstore.readers.formats.isd import BAD_QUALITY, among
from windstore.readers.recording import StationInfo
from windstore.readers.table.cells import Block, Cells, Layout, split
from windstore.readers.table.plan import Column, Hints, Plan, column, columns, present, sensors
from windstore.readers.text import Text
from windstore.stats.arrays import Bools

_HEADER = r"STATION(_ID)?\|Station_name\|"
_SOURCES_WHERE_5_IS_REMOVED = (b"220", b"221", b"222", b"223", b"347", b"348")


def recognises(text: Text) -> bool:
    return text.starts(_HEADER)


def plan(text: Text, hints: Hints) -> Plan:
    header = text.find(_HEADER) or 0
    layout = Layout("|", split(text.lines[header], "|"), header + 1)
    kind = layout.index("wind_speed_Report_Type")
    parts = present(**{part: layout.index(part) for part in ("year", "month", "day", "hour", "minute")})

    def checked(name: str, unit: str | None) -> Column | None:
        found = column(layout, name, unit=unit)
        return found and replace(found, take=partial(_checked, found))

    return Plan(
        layout,
        parts if len(parts) == 5 else present(date=layout.index("DATE")),
        sensors(
            column(layout, "wind_speed", unit="m/s"),
            direction=checked("wind_direction", None),
            gust=checked("wind_gust", "m/s"),
            temperature=checked("temperature", "C"),
            pressure=checked("station_level_pressure", "hPa"),
            sea_level_pressure=checked("sea_level_pressure", "hPa"),
        ),
        station=StationInfo(averaging="spot report", credit="NOAA NCEI, GHCNh"),
        station_columns=columns(
            code=Column(0, layout.names[0]),
            name=Column(1, layout.names[1]),
            **{name: column(layout, name) for name in ("latitude", "longitude", "elevation")},
        ),
        clock="UTC",
        stamp="end",
        suspect=partial(_rejected, "wind_speed"),
        special=partial(_is_special, kind) if kind else None,
        spot=True,
    )


def _rejected(name: str, block: Block) -> Bools:
    """A lower-case letter names a failed check. What a digit means depends on the source."""
    quality, source = (block.layout.index(f"{name}_{part}_Code") for part in ("Quality", "Source"))
    if quality is None:
        return np.zeros(len(block.lines), bool)
    codes = block.cells(quality)
    rejected: Bools = np.isin(codes, BAD_QUALITY) | (np.strings.upper(codes) != codes)
    if source is not None:
        rejected |= (codes == b"5") & among(source, _SOURCES_WHERE_5_IS_REMOVED, block)
    return rejected


def _checked(of: Column, block: Block) -> Cells:
    return np.where(_rejected(of.name, block), b"", block.cells(of.index))


def _is_special(index: int, block: Block) -> Bools:
    kinds = np.strings.replace(block.cells(index), b"-", b"")
    return np.strings.startswith(kinds, b"FM16") | np.strings.startswith(kinds, b"SAOSP")
