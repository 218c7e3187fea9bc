"""From column names to anemometers, each with its own gust and the nearest vane, thermometer and barometer."""

import re
from collections import Counter
from dataclasses import replace

from windstore.readers.table.cells import Layout
from windstore.readers.table.header import sample
from windstore.readers.table.names import Meaning, meaning, other_unit
from windstore.readers.table.numbers import number
from windstore.readers.table.plan import Column, Hints, Sensor
from windstore.readers.table.quantities import O_IS_EAST, O_IS_WEST, value_and_unit
from windstore.readers.table.words import CALM, compass_point, folded, speed_unit
from windstore.readers.text import Text

_POSITION = re.compile(r"[a-z]|[nsew]{2,3}|\d+(\.\d+)?|ch\d*|channel|north|south|east|west|top|upper|lower|boom|sensor")


def find_sensors(
    text: Text, layout: Layout, hints: Hints, taken: set[int], meanings: list[Meaning] | None = None
) -> list[Sensor]:
    """`taken` are the columns of time and station. A format that knows its columns gives their `meanings`."""
    said = meanings or [meaning(name) for name in layout.names]
    known = {place: each for place, each in enumerate(said) if place not in taken}
    known = known if meanings else _by_content(text, layout, _with_components(layout, known))
    everyone = _speeds(known) or _of_kind(known, "eastward")
    chosen = chosen_column(text, layout, hints, "speed_column")
    if chosen is not None:
        speeds = [chosen]
        known[chosen] = replace(known.get(chosen, Meaning()), kind="speed", unit=_unit_of(layout, known, chosen))
    else:
        speeds = _distinct(text, layout, known, everyone)
    labels = _labels(known, speeds) if len(speeds) > 1 else {}

    def column(place: int | None) -> Column | None:
        return None if place is None else described(text, layout, place, known[place])

    sensors = []
    for place in speeds:
        own = known[place]
        northward = _northward(text, layout, known, place) if own.kind == "eastward" else None
        sensors.append(
            Sensor(
                described(text, layout, place, own),
                direction=None if northward is not None else column(_nearest(known, "direction", own)),
                gust=column(_gust(known, place, everyone)),
                temperature=column(_nearest(known, "temperature", own)),
                pressure=column(_nearest(known, "pressure", own)),
                sea_level_pressure=column(_nearest(known, "sea_level_pressure", own)),
                northward=column(northward),
                label=labels.get(place),
                height=own.height,
            )
        )
    return sensors


def chosen_column(text: Text, layout: Layout, hints: Hints, option: str) -> int | None:
    """The column that an option names. A remembered one that the file lacks is ignored."""
    name = hints.either(option)
    place = column_named(layout, name) if name else None
    if place is None and getattr(hints.given, option):
        raise text.error(
            f"it has no column {name!r}. Give --{option.replace('_', '-')} one of: {listed(layout.names)}."
        )
    return place


def column_named(layout: Layout, name: str) -> int | None:
    """By its name, with or without the unit, or by its number from 1."""
    wanted = folded(name).strip()
    if name in layout.names:
        return layout.names.index(name)
    for shorten in (r"$^", r" \[.*", r"\s*[(\[].*"):
        names = [re.sub(shorten, "", folded(each)) for each in layout.names]
        if names.count(wanted) == 1:
            return names.index(wanted)
    return int(wanted) - 1 if re.fullmatch(r"[1-9]\d{0,4}", wanted) and int(wanted) <= len(layout.names) else None


def listed(names: list[str], most: int = 25) -> str:
    shown = [name[:50] for name in names if name]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if len(shown) > most else "")


def described(text: Text, layout: Layout, place: int, said: Meaning) -> Column:
    """With the unit from the name, or else from the cells."""
    name, unit, kind = layout.names[place], said.unit, said.kind or ""
    if unit is None and not layout.spans:
        cells = [cell for cell in sample(text, layout, place) if number(cell) is None]
        suffix = next((found[1] for cell in cells if (found := value_and_unit(cell))[0] is not None), "")
        if kind == "direction":
            unit = _compass(layout, cells)
        elif kind in ("speed", "gust"):
            unit = speed_unit(suffix)[0]
        else:
            unit = other_unit(kind, f"({suffix})")
    return Column(place, name, unit, said.scale)


def _compass(layout: Layout, cells: list[str]) -> str | None:
    """Whether O is east or west: by the other letters in use, or else by the header's language."""
    letters = set("".join(cell.upper() for cell in cells if re.fullmatch("[NSEWOLnsewol]{1,3}", cell)))
    header = folded(" ".join(layout.names))
    if not letters:
        return None
    if "O" in letters and ("W" in letters) != bool(letters & {"E", "L"}):
        return O_IS_EAST if "W" in letters else O_IS_WEST
    if re.search("richt|geschw|datum|zeit", header):
        return O_IS_EAST
    return O_IS_WEST if re.search("vent|vitesse|veloci[d]|direcc|direcao|fecha|heure|hora", header) else None


def _of_kind(known: dict[int, Meaning], kind: str) -> list[int]:
    found = [place for place, each in known.items() if each.kind == kind and each.statistic != "other"]
    return [place for place in found if known[place].sure] or found


def _unit_of(layout: Layout, known: dict[int, Meaning], place: int) -> str | None:
    own = known.get(place, Meaning())
    return own.unit if own.kind in ("speed", "gust") else speed_unit(layout.names[place])[0] if not own.kind else None


def _with_components(layout: Layout, known: dict[int, Meaning]) -> dict[int, Meaning]:
    """`u` and `v` are speeds when alone, and components when together."""
    letters = {
        place: found[1]
        for place in known
        if (found := re.match(r"([uv])[\d_ ]*m?\s*($|[(\[])", folded(layout.names[place])))
    }
    if set(letters.values()) != {"u", "v"}:
        return known
    kinds = {"u": "eastward", "v": "northward"}
    return known | {place: replace(known[place], kind=kinds[letter], sure=True) for place, letter in letters.items()}


def _by_content(text: Text, layout: Layout, known: dict[int, Meaning]) -> dict[int, Meaning]:
    """Beside other speeds, a column of words is none: it holds compass points, or a remark on the speed."""
    speeds = [place for place, each in known.items() if each.kind == "speed" and each.statistic != "other"]
    found = {}
    for place in speeds if len(speeds) > 1 else ():
        cells = [cell for cell in sample(text, layout, place) if not CALM.fullmatch(folded(cell).strip())]
        if cells and not known[place].unit and not any(re.search(r"\d", cell) for cell in cells):
            points = {cell for cell in cells if compass_point(cell, o_is_east=True) is not None}
            found[place] = Meaning("direction", sure=False) if len("".join(points)) > 1 else Meaning()
    return known | found if len(found) < len(speeds) else known


def _speeds(known: dict[int, Meaning]) -> list[int]:
    speeds = _of_kind(known, "speed")
    if len(speeds) > 1:
        speeds = [place for place in speeds if known[place].unit != "Beaufort"] or speeds
    return speeds


def _distinct(text: Text, layout: Layout, known: dict[int, Meaning], speeds: list[int]) -> list[int]:
    """One column for each anemometer. Columns that are not told apart by height or boom need a choice."""
    groups: dict[tuple[float | None, tuple[str, ...]], list[int]] = {}
    for place in speeds:
        groups.setdefault((known[place].height, known[place].tag), []).append(place)
    chosen = []
    for group in groups.values():
        group = [place for place in group if known[place].statistic == "mean"] or group
        if len({known[place].unit for place in group} - {None}) == len(group):
            group = [min(group, key=lambda place: known[place].unit != "m/s")]
        chosen += group[:1] if layout.is_logger else group
    is_repeated = len(chosen) > len(groups)
    # On a mast, `40m speed` leaves no room for `40m speed, filtered`.
    plain = [place for place in chosen if all(map(_POSITION.fullmatch, known[place].tag))]
    if len(levels := {known[place].height for place in plain}) > 1:
        chosen = [place for place in chosen if place in plain or known[place].height not in levels]
    if is_repeated or not (len(chosen) < 2 or layout.is_logger or _is_mast([known[place] for place in chosen])):
        names = listed([layout.names[place] for place in chosen])
        raise text.error(f"several columns could be the wind speed ({names}). Choose one with --speed-column.")
    return chosen


def _is_mast(speeds: list[Meaning]) -> bool:
    heights = {each.height for each in speeds}
    common = set.intersection(*(set(each.tag) for each in speeds))
    by_position = all(_POSITION.fullmatch(word) for each in speeds for word in set(each.tag) - common)
    return None not in heights and (len(heights) > 1 or by_position)


def _labels(known: dict[int, Meaning], speeds: list[int]) -> dict[int, str]:
    """`80m`, `80mN`, or the words that differ where there is no height."""
    heights = Counter(known[place].height for place in speeds)
    labels = {}
    for place in speeds:
        own = known[place]
        peers = [set(known[other].tag) for other in speeds if known[other].height == own.height]
        words = [word for word in own.tag if not all(word in tag for tag in peers)] if heights[own.height] > 1 else []
        if own.height and not words:
            words = [word for word in own.tag if re.fullmatch("[nsew]{1,3}", word)]
        label = (f"{own.height:g}m" if own.height else "") + "".join(
            word.upper() if len(word) <= 3 and not word.startswith("ch") else word.title() for word in words
        )
        labels[place] = label or "".join(own.tag).upper() or str(place + 1)
    repeated = {label for label, count in Counter(labels.values()).items() if count > 1}
    return {place: f"{label}-{place + 1}" if label in repeated else label for place, label in labels.items()}


def _gust(known: dict[int, Meaning], speed: int, everyone: list[int]) -> int | None:
    own = known[speed]
    gusts = [place for place, each in known.items() if each.kind == "gust" and each.statistic != "other"]
    alike = [place for place in gusts if (known[place].height, known[place].tag) == (own.height, own.tag)]
    level = [place for place in gusts if known[place].height == own.height]
    others = [known[place] for place in everyone if (known[place].height, known[place].tag) != (own.height, own.tag)]
    if not alike and not any(other.height == own.height for other in others):
        alike = level or [place for place in gusts if not others and None in (known[place].height, own.height)]

    def doubt(place: int) -> tuple[bool, ...]:
        other = known[place]
        return not other.named_gust, other.statistic == "max", other.unit != own.unit

    return min(alike, key=doubt, default=None)


def _nearest(known: dict[int, Meaning], kind: str, own: Meaning) -> int | None:
    def distance(place: int) -> tuple[float, ...]:
        other = known[place]
        apart = abs(other.height - own.height) if other.height and own.height else 500.0 * (other.height != own.height)
        shared = len(set(other.tag) & set(own.tag))
        return apart, -shared, len(set(other.tag) - {"c", "f", "k", "h", "pa", "hpa"}), other.statistic != "mean"

    places = [place for place in _of_kind(known, kind) if known[place].statistic != "max"]
    if kind == "pressure":
        places = [place for place in places if known[place].sure or known[place].unit or known[place].height]
    return min(places, key=distance, default=None)


def _northward(text: Text, layout: Layout, known: dict[int, Meaning], eastward: int) -> int:
    others = _of_kind(known, "northward")
    for place in others:
        if known[place].height == known[eastward].height:
            return place
    if not others:
        raise text.error(f"{layout.names[eastward]} is only the wind's eastward part. Export the northward one too.")
    raise text.error(
        f"{layout.names[eastward]} and {layout.names[others[0]]} are components at different heights, which give no "
        "speed. Export u and v at one height."
    )
