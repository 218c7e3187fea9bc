"""Flags stored hours again where the quality settings, or the checks themselves, have changed."""

from collections.abc import Sequence

from windstore.jobs.run import Run
from windstore.jobs.task import Outcome, Task
from windstore.settings.quality import checks_digest
from windstore.store.stations import lock_station


def run(run: Run, codes: Sequence[str] = (), force: bool = False) -> None:
    wanted = checks_digest(run.home.settings.quality)
    if outdated := [station for station in run.stations(codes) if station.checked_with not in (None, wanted)]:
        run.for_stations("recheck", _recheck, outdated, stamp=lambda _: wanted, force=True)


def _recheck(task: Task) -> Outcome:
    from windstore.intake.rework import rework

    with task.database.write() as session:
        changes = rework(session, lock_station(session, task.station.id), task.settings.quality)
    return Outcome(f"{changes.flagged.total():,} hours flagged, {changes.cleared:,} no longer flagged", bool(changes))
