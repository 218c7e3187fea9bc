"""Meteostat's hourly table, whose names hide that speeds are in km/h and that pressure is at sea level."""

from dataclasses import replace

from windstore.readers.formats.table import plan_by_names
from windstore.readers.recording import StationInfo
from windstore.readers.table.header import find_layout
from windstore.readers.table.names import Meaning
from windstore.readers.table.plan import Hints, Plan
from windstore.readers.text import Text

_NOTE = "These are Meteostat's columns, so its km/h is assumed. If they were converted, give --units."


def recognises(text: Text) -> bool:
    return all(text.starts(rf".*\b{name}\b") for name in ("rhum", "wdir", "wspd", "wpgt", "pres"))


def plan(text: Text, hints: Hints) -> Plan:
    layout = find_layout(text)
    unit = hints.either("units")
    known = {
        "wspd": Meaning("speed", unit=unit or "km/h"),
        "wpgt": Meaning("gust", unit=unit or "km/h"),
        "wdir": Meaning("direction"),
        "temp": Meaning("temperature"),
        "pres": Meaning("sea_level_pressure"),
    }
    made = plan_by_names(text, layout, hints, [known.get(name.lower(), Meaning()) for name in layout.names])
    return replace(
        made,
        station=StationInfo(credit="Meteostat"),
        usual_clock="UTC",
        usual_stamp="end",
        notes=() if unit else (_NOTE,),
    )
