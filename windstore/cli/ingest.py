"""`ingest`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from windstore.cli.common import HomeOption, commands, complain, printable, say
from windstore.cli.reading import with_read_options
from windstore.readers.options import ReadOptions

app = commands()


@app.command()
@with_read_options
def ingest(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Files, folders or archives.")],
    station: Annotated[
        str | None,
        typer.Option("--station", metavar="CODE", help="The station or mast, if not the one that the file names."),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would happen, and store nothing.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Let a file that was loaded before replace later files' values.")
    ] = False,
    home: HomeOption = None,
    *,
    options: ReadOptions,
) -> None:
    """Load measurements. Options given once are remembered for the station's later files."""
    from windstore.home import open_home
    from windstore.intake.loading import Refused, load_path

    opened = open_home(home)
    loaded = refused = 0
    for path in files:
        for result in load_path(opened, path, station=station, options=options, dry_run=dry_run, force=force):
            if isinstance(result, Refused):
                refused += 1
                complain(result.reason)
                continue
            loaded += 1
            say("\n".join(result.lines()))
            for warning in result.warnings:
                print(printable(f"Warning: {result.name}: {warning}"), file=sys.stderr)
    if loaded + refused > 1:
        say(f"Files loaded: {loaded}. Refused: {refused}.")
    if dry_run:
        say("This was a dry run: nothing was stored.")
    if refused:
        raise typer.Exit(1)
