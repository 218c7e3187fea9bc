"""Airport reports from the Iowa Environmental Mesonet, with whichever columns were requested."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from windstore.readers.recording import StationInfo
from windstore.readers.table.cells import Block, Cells, Layout, split
from windstore.readers.table.numbers import numbers
from windstore.readers.table.plan import Column, Hints, Plan, column, columns, sensors
from windstore.readers.table.time_columns import named_clock
from windstore.readers.text import Text

_HEADER = r"station[,\t] *(station_name[,\t])?valid\b"


def recognises(text: Text) -> bool:
    return text.find(_HEADER) is not None


def plan(text: Text, hints: Hints) -> Plan:
    header = text.find(_HEADER) or 0
    delimiter = "\t" if "\t" in text.lines[header] else ","
    layout = Layout(delimiter, split(text.lines[header], delimiter), header + 1)
    valid = next(place for place, name in enumerate(layout.names) if name.lower().startswith("valid"))
    metar = layout.index("metar")
    knots, miles = column(layout, "sknt", unit="knots"), column(layout, "sped", unit="mph")
    clock = _clock(text, layout, valid, hints)
    unsure = not clock and not hints.given.timezone
    return Plan(
        layout,
        {"date": valid},
        sensors(
            knots or miles,
            direction=column(layout, "drct"),
            gust=_gust(layout, "gust", "peak_wind_gust", "knots")
            or _gust(layout, "gust_mph", "peak_wind_gust_mph", "mph"),
            temperature=column(layout, "tmpc", unit="C") or column(layout, "tmpf", unit="F"),
            sea_level_pressure=column(layout, "mslp", unit="hPa"),
        ),
        station=StationInfo(averaging="spot report", credit="Iowa Environmental Mesonet"),
        station_columns=columns(
            code=Column(0, layout.names[0]),
            name=column(layout, "station_name"),
            latitude=column(layout, "lat"),
            longitude=column(layout, "lon"),
            elevation=column(layout, "elevation"),
        ),
        spare=(miles,) if miles else (),
        clock="UTC" if unsure else clock,
        stamp="end",
        special=(lambda block: np.strings.startswith(block.cells(metar, 8), b"SPECI")) if metar else None,
        spot=True,
        notes=("The file names no time zone, so the service's default is assumed. If that is wrong, give --timezone.",)
        * unsure,
    )


def _gust(layout: Layout, gust: str, peak: str, unit: str) -> Column | None:
    """The greater of the gust at the report and the peak since the last one."""
    one, other = column(layout, gust, unit=unit), column(layout, peak, unit=unit)
    if one and other:
        return replace(one, name=f"{one.name} or {other.name}", take=partial(_greater, one.index, other.index))
    return one or other


def _greater(one: int, other: int, block: Block) -> Cells:
    first, second = (np.nan_to_num(numbers(block.cells(index))[0], nan=-1) for index in (one, other))
    return np.where(second > first, block.cells(other), block.cells(one))


def _clock(text: Text, layout: Layout, valid: int, hints: Hints) -> str | None:
    """From the request's echo, or from the reports themselves, which carry their time in UTC."""
    if clock := named_clock(text.value("#DEBUG: Time Zone") or layout.names[valid]):
        return clock
    times = [
        found[1] + found[2] == found[3]
        for line in text.lines[layout.start : layout.start + 200]
        if (found := re.search(r"-(\d\d) (\d\d):\d\d.*? (\d{4})\d\dZ ", line))
    ]
    if not times:
        return None
    if sum(times) > len(times) / 2:
        return "UTC"
    if (clock := hints.either("timezone")) in (None, "UTC"):
        raise text.error("its stamps differ from the UTC in its reports, so they are local time. Give --timezone.")
    return clock
