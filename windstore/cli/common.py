"""Options and habits that the commands share."""

import logging
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from windstore.jobs.run import Run

HomeOption = Annotated[
    Path | None,
    typer.Option("--home", metavar="DIR", help="The home folder, if not WINDSTORE_HOME or this one."),
]
StationsArgument = Annotated[
    list[str] | None, typer.Argument(metavar="[STATION]...", help="Codes of stations or masts; all if none.")
]
ForceOption = Annotated[bool, typer.Option("--force", help="Do it again even where nothing has changed.")]
WorkersOption = Annotated[
    int | None,
    typer.Option("--workers", min=1, metavar="N", help="Stations worked on at once, on this machine."),
]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def commands(help: str | None = None) -> typer.Typer:
    """A group of commands with windstore's plain help pages."""
    return typer.Typer(
        help=help,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


def say(text: str = "") -> None:
    """A result, on standard output."""
    print(printable(text), flush=True)


def complain(text: str) -> None:
    print(f"Error: {printable(text)}", file=sys.stderr)


class _StderrHandler(logging.Handler):
    """Looks up standard error for each line, because a progress bar stands in for it while it shows."""

    def emit(self, record: logging.LogRecord) -> None:
        print(printable(self.format(record)), file=sys.stderr, flush=True)


def log_to_stderr() -> None:
    handler = _StderrHandler()
    if not sys.stderr.isatty():
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    log = logging.getLogger("windstore")
    log.handlers = [handler]
    log.setLevel(logging.DEBUG if os.environ.get("WINDSTORE_DEBUG") else logging.INFO)


@contextmanager
def recorded_run(home: Path | None, command: str, workers: int | None = None) -> Iterator["Run"]:
    """A run that ends by saying what it did, and with status 1 if a step failed."""
    from windstore.home import open_home
    from windstore.jobs import recheck
    from windstore.jobs.run import start_run

    with start_run(open_home(home), command, workers) as run:
        recheck.run(run)
        yield run
    summarise(run)


def summarise(run: "Run") -> None:
    words = {"ok": "done", "unchanged": "unchanged", "failed": "failed"}
    for job in dict.fromkeys(step.job for step in run.steps):
        count = Counter(step.status for step in run.steps if step.job == job)
        say(f"{job}: " + ", ".join(f"{count[status]} {word}" for status, word in words.items() if count[status]))
    if not run.steps:
        say("Nothing to do.")
    if run.failures:
        raise typer.Exit(1)
