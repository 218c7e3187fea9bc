"""Any ordinary table: CSV, TSV or a sheet, understood from its column names."""

from dataclasses import replace
from functools import partial

import numpy as np

from windstore.readers import limits
from windstore.readers.table.cells import Block, Cells, Layout
from windstore.readers.table.choices import chosen_time
from windstore.readers.table.header import find_layout, sample
from windstore.readers.table.instruments import find_sensors
from windstore.readers.table.names import Meaning, meaning
from windstore.readers.table.numbers import numbers
from windstore.readers.table.plan import Column, Hints, Plan
from windstore.readers.table.time_columns import named_clock, named_order, names_the_end, time_columns
from windstore.readers.table.titles import titled_clock, titled_station, titled_unit
from windstore.readers.table.words import speed_unit
from windstore.readers.text import Text, decoded


def recognises(text: Text) -> bool:
    return True


def plan(text: Text, hints: Hints) -> Plan:
    layout = find_layout(text)
    made = plan_by_names(text, layout, hints)
    made = replace(
        made,
        station=titled_station(text, layout),
        clock=made.clock or titled_clock(text, layout) or _zone_on_rows(text, layout, made),
    )
    if any(sensor.names_unit for sensor in made.sensors):
        return made
    if (place := layout.index("unit", "units", "einheit", "unité", "unidad", "unidade", "birim")) is not None:
        units = {speed_unit(cell)[0] for cell in sample(text, layout, place)}
        if units and None not in units:
            return _in_unit(made, min(map(str, units)), place)
    return _in_unit(made, titled_unit(text, layout), None)


def _in_unit(made: Plan, unit: str | None, units_column: int | None) -> Plan:
    def converted(column: Column) -> Column:
        take = None if units_column is None else partial(_with_own_unit, column.index, units_column, unit)
        return replace(column, unit=unit, take=take)

    sensors = [
        replace(each, speed=converted(each.speed), gust=each.gust and converted(each.gust)) for each in made.sensors
    ]
    return replace(made, sensors=sensors)


def _with_own_unit(index: int, units_column: int, usual: str | None, block: Block) -> Cells:
    """Speeds in another unit than the usual one are made to say so themselves."""
    cells, units = block.cells(index), block.cells(units_column)
    others = [unit for unit in np.unique(units).tolist() if unit and speed_unit(decoded(unit))[0] != usual]
    differs = np.isin(units, others) & (numbers(cells)[0] >= 0)
    return np.where(differs, np.strings.add(cells, units), cells)


def _zone_on_rows(text: Text, layout: Layout, made: Plan) -> str | None:
    """From a column that repeats a name such as Europe/Berlin."""
    place = next((place for place, name in enumerate(layout.names) if meaning(name).kind == "zone"), None)
    zones = set(sample(text, layout, place)) if place is not None and "zone" not in made.time else set()
    return named_clock(zones.pop()) if len(zones) == 1 else None


def plan_by_names(text: Text, layout: Layout, hints: Hints, meanings: list[Meaning] | None = None) -> Plan:
    """Also for formats whose columns are named by their users."""
    if len(layout.names) > limits.COLUMNS:
        raise text.error(f"it has over {limits.COLUMNS:,} columns, which is the limit. Put each time on a row.")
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
        stamp="end" if names_the_end(time_names) else None,
    )


def _station_columns(layout: Layout) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for place, name in enumerate(layout.names):
        if (kind := meaning(name).kind) in ("code", "name", "latitude", "longitude", "elevation"):
            columns.setdefault(kind, Column(place, name))
    if "name" in columns:
        columns.setdefault("code", columns["name"])
    return columns
