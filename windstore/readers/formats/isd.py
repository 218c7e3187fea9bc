"""NOAA's Integrated Surface Database, in its raw fixed-width form."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from windstore.readers.recording import StationInfo
from windstore.readers.table.cells import Block, Cells, Layout
from windstore.readers.table.plan import Column, Hints, Plan, Sensor
from windstore.readers.text import Text
from windstore.stats.arrays import Bools

STATION = StationInfo(averaging="spot report", credit="NOAA NCEI, Integrated Surface Database")
BAD_QUALITY = (b"2", b"3", b"6", b"7")
SPECIALS = (b"FM-16", b"SAOSP")
SUMMARIES = (b"SOD", b"SOM")

_FIELDS = {
    "USAF": (4, 10),
    "WBAN": (10, 15),
    "date and time": (15, 27),
    "latitude": (28, 34),
    "longitude": (34, 41),
    "report type": (41, 46),
    "elevation": (46, 51),
    "direction": (60, 63),
    "direction quality": (63, 64),
    "speed": (65, 69),
    "speed quality": (69, 70),
    "temperature": (87, 92),
    "temperature quality": (92, 93),
    "sea-level pressure": (99, 104),
    "sea-level pressure quality": (104, 105),
}
_AT = {name: place for place, name in enumerate(_FIELDS)}
_MANDATORY = 105


def recognises(text: Text) -> bool:
    return text.starts(r"\d{4}\w{6}\d{5}\d{12}.[+-]\d{5}[+-]\d{6}")


def plan(text: Text, hints: Hints) -> Plan:
    def field(name: str, unit: str | None = None, scale: float = 0.1, missing: int = 9999) -> Column:
        return Column(_AT[name], name, unit, scale, (missing,))

    def checked(name: str, unit: str | None, scale: float, missing: int) -> Column:
        return Column(_AT[name], name, unit, scale, (missing,), partial(_checked, _AT[name]))

    return Plan(
        Layout("\t", list(_FIELDS), 0, spans=tuple(_FIELDS.values())),
        {"date": _AT["date and time"]},
        [
            Sensor(
                field("speed", "m/s"),
                direction=checked("direction", None, 1, 999),
                gust=Column(-1, "OC1", "m/s", 0.1, (9999,), _group(rb"OC1(\d{4})[^2367]")),
                temperature=checked("temperature", "C", 0.1, 9999),
                pressure=Column(-1, "MA1", "hPa", 0.1, (99999,), _group(rb"MA1\d{5}.(\d{5})[^2367]")),
                sea_level_pressure=checked("sea-level pressure", "hPa", 0.1, 99999),
            )
        ],
        station=STATION,
        station_columns={
            "code": Column(
                0, "USAF-WBAN", take=lambda block: np.strings.add(np.strings.add(block.cells(0), b"-"), block.cells(1))
            ),
            "latitude": field("latitude", scale=0.001),
            "longitude": field("longitude", scale=0.001),
            "elevation": field("elevation", scale=1),
        },
        clock="UTC",
        stamp="end",
        suspect=partial(among, _AT["speed quality"], BAD_QUALITY),
        special=partial(among, _AT["report type"], SPECIALS),
        ignored=partial(among, _AT["report type"], SUMMARIES),
        spot=True,
    )


def among(index: int, codes: tuple[bytes, ...], block: Block) -> Bools:
    return np.isin(block.cells(index), codes)


def _checked(index: int, block: Block) -> Cells:
    """Empty where the quality code after the value rejects it."""
    return np.where(among(index + 1, BAD_QUALITY, block), b"", block.cells(index))


def _group(pattern: bytes) -> Callable[[Block], Cells]:
    """A value among the optional groups, which end where the remarks begin."""
    search = re.compile(pattern).search

    def take(block: Block) -> Cells:
        cells = []
        for start, end in zip((block.starts + _MANDATORY).tolist(), block.ends.tolist(), strict=True):
            found = search(block.content, start, end)
            cells.append(found[1] if found and block.content.find(b"REM", start, found.start()) < 0 else b"")
        return np.array(cells, "S5")

    return take
