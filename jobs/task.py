"""One job's work on one station: what a worker is given, and what it gives back."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from windstore.errors import explain
from windstore.settings import Settings
from windstore.store.database import Database
from windstore.store.models.stations import Station

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Task:
    """The worker may be on another machine, with the database but none of the home's files."""

    database: Database
    settings: Settings
    station: Station
    run_id: int
    force: bool


@dataclass(frozen=True)
class Outcome:
    detail: str
    """A few words for the log: `6 periods fitted`."""
    changed: bool = True
    payload: Any = None
    """What the job's `finish` needs back in the home, such as files to write."""


@dataclass(frozen=True)
class Attempt:
    """An outcome, or the error in its place."""

    seconds: float
    outcome: Outcome | None = None
    error: str | None = None


Work = Callable[[Task], Outcome]


def attempt(work: Work, task: Task) -> Attempt:
    start = time.perf_counter()
    try:
        outcome = work(task)
    except Exception as error:
        log.debug("%s failed", task.station.code, exc_info=True)
        return Attempt(time.perf_counter() - start, error=explain(error))
    return Attempt(time.perf_counter() - start, outcome)
