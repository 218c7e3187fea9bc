"""What the lines above a table's header say of its unit, its clock and its station."""

import re
from dataclasses import replace

from windstore.readers.recording import StationInfo
from windstore.readers.table.cells import Layout, split
from windstore.readers.table.numbers import number
from windstore.readers.table.time_columns import named_clock, offset_name
from windstore.readers.table.words import folded, speed_unit
from windstore.readers.text import Text

_OF_THE_CLOCK = re.compile(r"time ?zone|\btimes\b|time ?stamps|zeitzone|zeiten|fuseau|horari|saat dilimi")
_OF_THE_UNIT = re.compile(
    r"unit|einheit|unidad|birim|speed|wind|vent|vient|ruzgar|maxim|gust|(^|[,;\t])\W*\w+(/\w+)?\W*([,;\t]|$)"
)


def titled_unit(text: Text, layout: Layout) -> str | None:
    """The unit of speed, if just one is named. Short forms such as MS and KN could be anything in a title."""
    lines = [folded(line) for line in text.lines[: layout.titles]]
    named = [
        re.sub(r"\b(ms|m s|kn|kt|nos|mps|fps|beaufort)\b", "", line) for line in lines if _OF_THE_UNIT.search(line)
    ]
    units = set()
    for line in named:
        while (found := speed_unit(line))[0]:
            units.add(found[0])
            line = found[1]
    return units.pop() if len(units) == 1 else None


def titled_clock(text: Text, layout: Layout) -> str | None:
    clocks = {named_clock(line) for line in text.lines[: layout.titles] if _OF_THE_CLOCK.search(folded(line))} - {None}
    pairs = _pairs(text, layout)
    hours = number(next((pairs[key] for key in ("data timezone", "time zone", "timezone") if key in pairs), ""))
    if not clocks and hours is not None and abs(hours) <= 14:
        return offset_name(3600 * hours)
    return clocks.pop() if len(clocks) == 1 else None


def _pairs(text: Text, layout: Layout) -> dict[str, str]:
    """Details set side by side: a row of names over one of values, names and values in turn, or `name=value`."""
    lines = text.lines[: layout.titles]
    rows = [split(line, layout.delimiter) for line in lines]
    found: list[tuple[str, str]] = []
    for line, row, below in zip(lines, rows, [*rows[1:], []], strict=False):
        found += re.findall(r"(\w+)=(\S+)", line[:300])
        found += zip(row[::2], row[1::2], strict=False)
        if len(row) > 2 and not any(number(cell) is not None for cell in row):
            found += zip(row, below, strict=False)
    return {folded(key): value for key, value in reversed(found) if number(value) is not None}


def titled_station(text: Text, layout: Layout) -> StationInfo:
    """From lines such as `Latitude: 52.1`."""
    lines = [f"{key}={value}" for key, value in _pairs(text, layout).items() if key.startswith(("lat", "lon", "elev"))]
    lines += [line.lstrip("#% ").replace(";", "\t") for line in text.lines[: layout.titles]]
    titles = replace(text, lines=lines)
    return StationInfo(
        latitude=degrees(titles.value("(?:latitude|latitud|breite|enlem|lat)")),
        longitude=degrees(titles.value("(?:longitude|longitud|länge|boylam|lon)")),
        elevation=metres(titles.value("(?:elevation|altitude|altitud|rakım)")),
    )


def degrees(written: str | None) -> float | None:
    """Of `-8.5`, `N 52.1` or `8.5° W`."""
    value = number(re.sub(r"[NSEW°\s]", "", written or ""))
    return -abs(value) if value and re.search("[SW]", written or "") else value


def metres(written: str | None) -> float | None:
    """Of `120`, `120 m` or `400 ft`."""
    found = re.fullmatch(r"([-\d.,]+) ?(m|ft)?", written or "")
    value = number(found[1]) if found else None
    return round(value * 0.3048, 2) if value and found and found[2] == "ft" else value
