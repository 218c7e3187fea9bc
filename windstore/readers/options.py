"""What a user can say about a file that the file does not say itself."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the command-line option of the same name, as typed. None leaves it to detection."""

    reader: str | None = None
    units: str | None = None
    timezone: str | None = None
    date_order: str | None = None
    """`dmy`, `mdy` or `ymd`."""
    stamp: str | None = None
    """`start` or `end`."""
    time_column: str | None = None
    """One name, or several with commas between."""
    speed_column: str | None = None
    direction_column: str | None = None
    gust_column: str | None = None
    temperature_column: str | None = None
    pressure_column: str | None = None
    station_column: str | None = None
    missing: str | None = None
    """Further values that mean missing, with commas between."""
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
