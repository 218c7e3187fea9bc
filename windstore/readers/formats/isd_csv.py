"""NOAA's Integrated Surface Database as global-hourly CSV, whose cells pack the raw form's fields."""

from dataclasses import replace
from functools import partial

import numpy as np

from windstore.readers.formats.isd import BAD_QUALITY, SPECIALS, STATION, SUMMARIES, among
from windstore.readers.table.cells import Block, Cells, Layout, split
from windstore.readers.table.plan import Column, Hints, Plan, column, columns, sensors
from windstore.readers.text import Text


def recognises(text: Text) -> bool:
    return text.starts(r'(?=.*\bDATE\b)(?=.*,"?WND\b)"?STATION"?,')


def plan(text: Text, hints: Hints) -> Plan:
    header = text.find('"?STATION') or 0
    layout = Layout(",", split(text.lines[header], ","), header + 1)
    wind, kind = layout.index("WND") or 0, layout.index("REPORT_TYPE")

    def packed(name: str, part: int, unit: str | None, scale: float, missing: int) -> Column | None:
        found = column(layout, name, unit=unit, scale=scale, missing=(missing,))
        return found and replace(found, take=partial(_checked, found.index, part))

    return Plan(
        layout,
        {"date": layout.index("DATE") or 0},
        sensors(
            Column(wind, "WND", "m/s", 0.1, (9999,), partial(_part, wind, 3)),
            direction=packed("WND", 0, None, 1, 999),
            gust=packed("OC1", 0, "m/s", 0.1, 9999),
            temperature=packed("TMP", 0, "C", 0.1, 9999),
            pressure=packed("MA1", 2, "hPa", 0.1, 99999),
            sea_level_pressure=packed("SLP", 0, "hPa", 0.1, 99999),
        ),
        station=STATION,
        station_columns=columns(
            code=Column(0, "STATION", take=_code),
            **{name: column(layout, name) for name in ("name", "latitude", "longitude", "elevation")},
        ),
        clock="UTC",
        stamp="end",
        suspect=lambda block: np.isin(_part(wind, 4, block), BAD_QUALITY),
        special=partial(among, kind, SPECIALS) if kind else None,
        ignored=partial(among, kind, SUMMARIES) if kind else None,
        spot=True,
    )


def _part(index: int, part: int, block: Block) -> Cells:
    return np.array([(cell + b"," * part).split(b",")[part] for cell in block.cells(index).tolist()], "S8")


def _checked(index: int, part: int, block: Block) -> Cells:
    return np.where(np.isin(_part(index, part + 1, block), BAD_QUALITY), b"", _part(index, part, block))


def _code(block: Block) -> Cells:
    """USAF-WBAN, as in the other two forms."""
    return np.array([cell and cell[:-5].zfill(6) + b"-" + cell[-5:] for cell in block.cells(0).tolist()], "S16")
