"""Finding a table in a text: its delimiter, its header, and where its rows start."""

import re
from collections import Counter

from windstore.readers.table.cells import SPACES, Layout, split
from windstore.readers.table.names import meaning, other_unit
from windstore.readers.table.numbers import is_missing, number
from windstore.readers.table.quantities import value_and_unit
from windstore.readers.table.shapes import clock_shape, shape_of
from windstore.readers.table.words import folded, speed_unit
from windstore.readers.text import Text

_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_TITLE_LINES = 300
_SAMPLE_ROWS = 300


def find_layout(text: Text) -> Layout:
    """With no header, the columns are named 1, 2, 3 and so on."""
    delimiter = _delimiter(text)
    rows = {index: split(line, delimiter) for index, line in enumerate(text.lines[: _TITLE_LINES + 50])}
    rows = {index: cells for index, cells in rows.items() if any(cells)}
    data = [index for index, cells in rows.items() if _is_data(cells) and not cells[0].startswith("#")]
    if not data:
        last = max(rows, key=lambda index: _known(rows[index]), default=0)
        return Layout(delimiter, _uncommented(rows.get(last, [""]), delimiter), last + 1)
    typical = _typical_row(rows, data)
    width = len(rows[typical])
    first = next(index for index in data if len(rows[index]) >= width)
    header = _header([index for index in rows if index < typical and not _is_data(rows[index])], rows, width, first)
    if header is None:
        names = [str(place + 1) for place in range(width)]
        return Layout(delimiter, names, first, fewest=width * (delimiter == SPACES), has_header=False, titles=first)
    names, start = _names(rows, header, delimiter)
    if delimiter == SPACES:
        names = _spaced_names(text.lines[header], names, rows[typical])
        return Layout(delimiter, names, start, fewest=len(names), titles=header)
    return Layout(delimiter, _with_groups(names, rows.get(header - 1, [])), start, titles=header)


def _typical_row(rows: dict[int, list[str]], data: list[int]) -> int:
    """A row of the table proper, since titles may hold dates and numbers too: the first of three with dates."""
    dated = [index for index in data if any(len(cell) > 7 and shape_of(cell) for cell in rows[index][:10])]
    for one, third in zip(dated, dated[2:], strict=False):
        if third == one + 2:
            return one
    width = Counter(len(rows[index]) for index in reversed(data)).most_common(1)[0][0]
    usual = [index for index in data if len(rows[index]) == width]
    return usual[len(usual) * 3 // 4]


def _header(wordy: list[int], rows: dict[int, list[str]], width: int, first: int) -> int | None:
    """The line that is as wide as the rows and has most known names. Of equal lines, the earliest.

    One that fits the rows and names their time comes first, since a line of the station's details may name more.
    """

    def merit(index: int) -> tuple[int, ...]:
        cells = rows[index]
        misfit = abs(sum(map(bool, cells)) - width)
        dated = misfit <= 1 and _known(cells) > 1 and any(meaning(cell).kind in ("date", "year") for cell in cells)
        return len(cells) >= width - 1, dated, _known(cells), index < first, -misfit, index

    fitting = [index for index in wordy if sum(map(bool, rows[index])) > (width > 1)] or wordy
    best = max(fitting, key=merit, default=None)
    if best is None or (best > first and not _known(rows[best])) or len(rows[best]) < width / 2:
        return None
    return next(index for index in fitting if rows[index] == rows[best])


def _with_groups(names: list[str], above: list[str]) -> list[str]:
    """Names that repeat are told apart by the row above, where a merged cell spans those after it."""
    repeats = any(name and meaning(name).kind == "speed" and names.count(name) > 1 for name in names)
    if not repeats or sum(map(bool, above)) < 2:
        return names
    groups = [next(filter(None, reversed(above[: place + 1])), "") for place in range(len(names))]
    return [f"{group} {name}".strip() for group, name in zip(groups, names, strict=False)]


def sample(text: Text, layout: Layout, index: int) -> list[str]:
    """The first cells of a column that are not missing."""
    rows = (split(line, layout.delimiter) for line in text.lines[layout.start : layout.start + _SAMPLE_ROWS])
    return [
        row[index] for row in rows if index < len(row) and not row[0].startswith("#") and not is_missing(row[index])
    ]


def _delimiter(text: Text) -> str:
    if declared := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', text.lines[0].strip(" "), re.IGNORECASE):
        return declared[1]
    lines = [line for line in text.lines[: _TITLE_LINES + 50] if line.strip() and not line.startswith("#")]
    numeric = [line for line in lines if len(re.findall(r"\d", line)) > len(re.findall(r"[^\W\d]", line))]
    lines = (numeric if len(numeric) > 1 else [line for line in lines if re.search(r"\d", line)] or lines)[-40:]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    for delimiter in _DELIMITERS[:-1]:
        if sum(delimiter in line for line in bare) > len(lines) / 2 and _cuts_well(text, lines, delimiter):
            return delimiter
    spaced = sum(len(split(line, SPACES)) > 1 and not value_and_unit(line)[0] for line in lines)
    columned = sum(len(cells := split(line, SPACES)) > 1 and _is_data(cells[1:]) for line in lines)
    return SPACES if max(spaced, columned) > len(lines) / 2 and not text.is_sheet else "\t"


def _cuts_well(text: Text, lines: list[str], delimiter: str) -> bool:
    """A comma may be the decimal mark of a list or of a spaced table, and a semicolon may stand in a remark."""
    if delimiter == ",":
        if any(re.search(r"[^\d\s-],|,\D|,\d+,|,\d+\.|\.\d+,|:\d\d,", line) for line in lines[len(lines) // 2 :]):
            return True
        if all(re.match(r"(1[789]|2[01])\d\d,", line) for line in lines[len(lines) // 2 :]):
            return True
        wordy = [line for line in text.lines[:_TITLE_LINES] if re.search(r"[^\W\d]", line)]
        return "," in wordy[-1] if wordy else False
    return delimiter == "\t" or sum(_is_data(split(line, delimiter)) for line in lines) >= len(lines) / 3


def _is_data(cells: list[str]) -> bool:
    values = words = 0
    for cell in cells[:60]:
        if _is_value(cell):
            values += 1
        elif not is_missing(cell):
            words += 1
    return values > 0 and ((values >= min(words + 1, 2) and _known(cells[:60]) < max(2, values)) or not words)


def _is_value(cell: str) -> bool:
    if not re.search(r"\d", cell):
        return False
    if number(cell) is not None or shape_of(cell) or clock_shape(re.sub(r"\d", "0", cell)):
        return True
    value, unit = value_and_unit(cell)
    return value is not None and not speed_unit(unit)[1].strip(" °%")


def _known(cells: list[str]) -> int:
    """How many kinds of column the cells name."""
    return len(
        {meaning(cell).kind for cell in cells if (len(cell) > 0 and not cell[0].isdigit()) or " " in cell} - {None}
    )


def _names(rows: dict[int, list[str]], header: int, delimiter: str) -> tuple[list[str], int]:
    """Rows of units or statistics under the header are joined to its names."""
    names, start = _uncommented(rows[header], delimiter), header + 1
    for index in (index for index in rows if header < index <= header + 4):
        cells = _uncommented(rows[index], delimiter)
        if _is_data(cells) or any(shape_of(cell) for cell in cells):
            break
        if any(map(_is_qualifier, cells)) and (delimiter != SPACES or len(cells) == len(names)):
            cells += [""] * len(names)
            names = [
                f"{name} [{cell.strip('[]()')}]" if cell else name for name, cell in zip(names, cells, strict=False)
            ]
        elif not all(re.fullmatch(r"[-=:+ ]*", cell) for cell in cells):
            break
        start = index + 1
    return names, start


def _is_qualifier(cell: str) -> bool:
    if speed_unit(cell)[0] or other_unit("pressure", cell):
        return True
    return bool(re.fullmatch(r"\W*(avg|mean|max|speed|dir(ection)?|deg(rees)?|°c?|utc|\d+ ?m)\W*", folded(cell)))


def _uncommented(cells: list[str], delimiter: str) -> list[str]:
    first = cells[0].lstrip("#% ")
    return cells[1:] if delimiter == SPACES and not first else [first, *cells[1:]]


def _spaced_names(line: str, names: list[str], row: list[str]) -> list[str]:
    """A unit in brackets belongs to the name before it, and a stamp's time of day is a column of its own."""
    aligned = re.split(r"\s{2,}", line.strip("#% "))
    if len(names) > len(row) >= len(aligned) >= len(row) - 1:
        names = aligned
    joined: list[str] = []
    for name in names:
        if joined and name.startswith(("(", "[")):
            joined[-1] += f" {name}"
        else:
            joined.append(name)
    clock = next((place for place, cell in enumerate(row) if place and ":" in cell and shape_of(row[place - 1])), None)
    if clock and len(joined) == len(row) - 1:
        joined.insert(clock, "time of day")
    return joined
