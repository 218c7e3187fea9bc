"""Where reports lie in a home's reports folder."""

from dataclasses import dataclass
from pathlib import Path

from windstore.files import file_stem


@dataclass(frozen=True)
class ReportPaths:
    html: Path
    pdf: Path
    """Absent where the PDF engine failed."""
    png: Path
    """The chart for the body of a mail, 1200 pixels wide. Absent where the station has nothing to draw."""


def report_paths(folder: Path, code: str) -> ReportPaths:
    """`folder` is `home.reports`."""
    stem = file_stem(code)
    return ReportPaths(folder / f"{stem}.html", folder / f"{stem}.pdf", folder / "charts" / f"{stem}.png")


def index_path(folder: Path) -> Path:
    return folder / "index.html"
