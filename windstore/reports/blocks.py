"""What the sections of a report are made of. Their text is plain; the templates escape and arrange it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, TypeAlias

from windstore.reports.charts.marks import Chart, Rose
from windstore.reports.summary import Caution


@dataclass(frozen=True)
class Column:
    name: str
    unit: str = ""
    words: bool = False
    """It holds words, and is set to the left."""


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    """The first names the row."""
    marked: bool = False
    remark: str = ""
    """Takes the place of the columns that `cells` leave empty."""


@dataclass(frozen=True)
class Table:
    kind: ClassVar = "table"
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""

    def without(self, names: Sequence[str]) -> "Table":
        kept = [at for at, column in enumerate(self.columns) if column.name not in names]
        rows = [replace(row, cells=[row.cells[at] for at in kept]) for row in self.rows]
        return replace(self, columns=[self.columns[at] for at in kept], rows=rows)


@dataclass(frozen=True)
class Figure:
    kind: ClassVar = "figure"
    title: str
    chart: Chart | Rose
    description: str
    """What the chart shows, for those who cannot see it."""
    note: str = ""


@dataclass(frozen=True)
class Facts:
    kind: ClassVar = "facts"
    title: str
    pairs: Sequence[tuple[str, str]]
    note: str = ""


@dataclass(frozen=True)
class Absence:
    """Stands where the data cannot support a table or a chart."""

    kind: ClassVar = "absence"
    title: str
    note: str


Block: TypeAlias = Table | Figure | Facts | Absence


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    lead: str
    """Its finding in a sentence or two, or why it has none."""
    shelves: Sequence[Sequence[Block]] = ()
    """Each holds one block across the page, or two side by side."""
    warnings: Sequence[Caution] = ()
