"""The options that say how to read a file, for every command that reads one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from windstore.errors import WindstoreError
from windstore.readers.options import ReadOptions

_OPTIONS = {
    "reader": ("NAME", "The file's format, if it is not recognised."),
    "units": ("UNIT", "Of the speeds: m/s, km/h, knots or mph."),
    "timezone": ("ZONE", "Of the file's clock: Europe/Berlin, or an offset such as UTC-05:00."),
    "date_order": ("ORDER", "dmy, mdy or ymd."),
    "stamp": ("SIDE", "Whether a stamp marks the start or the end of its period."),
    "time_column": ("NAME", "The column of dates and times, or several with commas between."),
    "speed_column": ("NAME", "The column of mean speeds."),
    "direction_column": ("NAME", "The column of directions."),
    "gust_column": ("NAME", "The column of gusts."),
    "temperature_column": ("NAME", "The column of air temperatures."),
    "pressure_column": ("NAME", "The column of station pressures."),
    "station_column": ("NAME", "The column that names each row's station."),
    "missing": ("VALUES", "Further values that mean missing, with commas between."),
    "decimal": ("MARK", "The decimal mark: a point or a comma."),
    "encoding": ("NAME", "The text's encoding, such as cp1254."),
    "sheet": ("NAME", "The sheet of a workbook."),
}


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command one option per field of `ReadOptions`, gathered into its keyword parameter `options`."""
    own = [parameter for parameter in inspect.signature(command).parameters.values() if parameter.name != "options"]
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[str | None, typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=help)],
        )
        for name, (metavar, help) in _OPTIONS.items()
    ]

    @functools.wraps(command)
    def gathering(**arguments: Any) -> None:
        try:
            options = ReadOptions(**{name: arguments.pop(name) for name in _OPTIONS})
        except WindstoreError as error:
            raise typer.BadParameter(str(error)) from None
        command(**arguments, options=options)

    gathering.__signature__ = inspect.Signature(own + added)  # type: ignore[attr-defined]
    gathering.__annotations__ = {parameter.name: parameter.annotation for parameter in own + added}
    return gathering
