"""What `windstore export` writes."""

from windstore.readers.table.cells import Layout, split
from windstore.readers.table.plan import Column, Hints, Plan, column, sensors
from windstore.readers.text import Text

_HEADER = "station,time,speed,direction,gust,temperature,pressure,flag(,|$)"


def recognises(text: Text) -> bool:
    return text.find(_HEADER) == 0


def plan(text: Text, hints: Hints) -> Plan:
    layout = Layout(",", split(text.lines[0], ","), 1)
    return Plan(
        layout,
        {"date": 1},
        sensors(
            column(layout, "speed", unit="m/s"),
            direction=column(layout, "direction"),
            gust=column(layout, "gust", unit="m/s"),
            temperature=column(layout, "temperature", unit="C"),
            pressure=column(layout, "pressure", unit="hPa"),
            sea_level_pressure=column(layout, "sea_level_pressure", unit="hPa"),
        ),
        station_columns={"code": Column(0, "station")},
        clock="UTC",
        stamp="start",
        suspect=lambda block: block.cells(7) != b"",
    )
