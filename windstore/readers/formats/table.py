"""Any ordinary table: CSV, TSV or a sheet, understood from its column names."""

from dataclasses import replace

from windstore.readers.table.cells import Layout
from windstore.readers.table.choices import chosen_time
from windstore.readers.table.header import find_layout
from windstore.readers.table.instruments import find_sensors
from windstore.readers.table.names import Meaning, meaning
from windstore.readers.table.plan import Column, Hints, Plan
from windstore.readers.table.time_columns import named_clock, named_order, time_columns
from windstore.readers.text import Text


def recognises(text: Text) -> bool:
    return True


def plan(text: Text, hints: Hints) -> Plan:
    return plan_by_names(text, find_layout(text), hints)


def plan_by_names(text: Text, layout: Layout, hints: Hints, meanings: list[Meaning] | None = None) -> Plan:
    """Also for formats whose columns are named by their users."""
    bare = Plan(layout, {}, [])
    time = chosen_time(text, bare, hints) or time_columns(text, layout)
    time_names = " ".join(layout.names[place] for place in time.values())
    return replace(
        bare,
        time=time,
        sensors=find_sensors(text, layout, hints, set(time.values()), meanings),
        station_columns=_station_columns(layout),
        clock=named_clock(time_names),
        date_order=named_order(time_names),
    )


def _station_columns(layout: Layout) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for place, name in enumerate(layout.names):
        if (kind := meaning(name).kind) in ("code", "name", "latitude", "longitude", "elevation"):
            columns.setdefault(kind, Column(place, name))
    if "name" in columns:
        columns.setdefault("code", columns["name"])
    return columns
