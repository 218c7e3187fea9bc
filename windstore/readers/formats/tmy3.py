"""NREL's Typical Meteorological Year 3."""

from windstore.readers.formats.epw import TYPICAL_NOTE, TYPICAL_YEAR, standard_clock
from windstore.readers.recording import StationInfo
from windstore.readers.table.cells import Layout, split
from windstore.readers.table.numbers import number
from windstore.readers.table.plan import Hints, Plan, column, sensors
from windstore.readers.text import Text


def recognises(text: Text) -> bool:
    return text.find(r"Date \(MM/DD/YYYY\),Time \(HH:MM\),") == 1 and text.starts(r'"?\d{6}"?,')


def plan(text: Text, hints: Hints) -> Plan:
    place = [*split(text.lines[0], ","), *[""] * 7]
    layout = Layout(",", split(text.lines[1], ","), 2)
    hours, latitude, longitude, elevation = map(number, place[3:7])
    return Plan(
        layout,
        {"date": 0, "clock": 1},
        sensors(
            column(layout, "Wspd (m/s)", unit="m/s"),
            direction=column(layout, "Wdir (degrees)"),
            temperature=column(layout, "Dry-bulb (C)", unit="C"),
            pressure=column(layout, "Pressure (mbar)", unit="hPa"),
        ),
        station=StationInfo(
            code=place[0],
            name=place[1] or None,
            latitude=latitude,
            longitude=longitude,
            elevation=elevation,
            credit="NREL, TMY3",
            typical_year=True,
        ),
        clock=standard_clock(hours),
        standard_time=True,
        date_order="mdy",
        year=TYPICAL_YEAR,
        stamp="end",
        notes=(TYPICAL_NOTE,),
    )
