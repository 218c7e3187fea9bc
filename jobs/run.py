"""A run: it holds the lock, hands stations to the workers, and records how each step went."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field

from windstore.errors import explain
from windstore.home import Home
from windstore.jobs.executors import Executor, executor_for
from windstore.jobs.progress import progress_bar
from windstore.jobs.task import Attempt, Outcome, Task, Work
from windstore.store import runs
from windstore.store.database import DatabaseError
from windstore.store.locks import exclusive
from windstore.store.models.runs import Step
from windstore.store.models.stations import Station
from windstore.store.stations import stations_named

log = logging.getLogger(__name__)


@dataclass
class Run:
    home: Home
    id: int
    _executor: Executor
    _confirm_lock: Callable[[], None]
    steps: list[Step] = field(default_factory=list)

    @property
    def failures(self) -> list[Step]:
        return [step for step in self.steps if step.status == "failed"]

    def stations(self, codes: Sequence[str] = ()) -> list[Station]:
        """The named stations, or all, as they stand now."""
        with self.home.database.read() as session:
            return stations_named(session, codes)

    def for_stations(
        self,
        job: str,
        work: Work,
        stations: Sequence[Station],
        *,
        stamp: Callable[[Station], str],
        force: bool = False,
        finish: Callable[[Station, Outcome], None] | None = None,
    ) -> None:
        """Do `work` for each station whose `stamp` differs from that of the job's last success.

        `work` runs in a worker, so it must pickle. A crash can make it run twice, so it must add nothing the
        second time. `stamp` and `finish` run in this process. One station's failure does not stop the others.
        """
        database = self.home.database
        with database.read() as session:
            done = runs.job_stamps(session, job)
        due = {s.id: mark for s in stations if (mark := stamp(s)) != done.get(s.id) or force}
        skipped = [self._step(job, s.code, Attempt(0, Outcome("", False))) for s in stations if s.id not in due]
        with database.write() as session:
            session.add_all(skipped)

        tasks = [Task(database, self.home.settings, s, self.id, force) for s in stations if s.id in due]
        with progress_bar(job, len(tasks)) as advance:
            for task, result in self._executor.map(work, tasks):
                station = task.station
                if finish and result.outcome:
                    try:
                        finish(station, result.outcome)
                    except Exception as error:
                        result = Attempt(result.seconds, error=explain(error))
                step = self._step(job, station.code, result)
                self._confirm_lock()
                with database.write() as session:
                    session.add(step)
                    runs.set_job_state(session, station.id, job, None if step.error else due[station.id], step.error)
                advance()

    def do(self, job: str, subject: str, work: Callable[[], Outcome]) -> bool:
        """One step in this process: a file, a source, a mail. Its failure is recorded, and gives False."""
        self._confirm_lock()
        start = time.perf_counter()
        try:
            outcome = work()
            result = Attempt(time.perf_counter() - start, outcome)
        except Exception as error:
            log.debug("%s failed", subject, exc_info=True)
            result = Attempt(time.perf_counter() - start, error=explain(error))
        step = self._step(job, subject, result)
        with self.home.database.write() as session:
            session.add(step)
        return result.error is None

    def _step(self, job: str, subject: str, result: Attempt) -> Step:
        step = Step(run_id=self.id, job=job, subject=subject, seconds=result.seconds, error=result.error)
        if result.outcome is None:
            step.status = "failed"
            log.error("%s %s failed: %s", job, subject, result.error)
        else:
            step.status = "ok" if result.outcome.changed else "unchanged"
            step.detail = result.outcome.detail or None
            if step.detail:
                log.info("%s %s: %s (%.1f s)", job, subject, step.detail, result.seconds)
        self.steps.append(step)
        return step


@contextmanager
def start_run(home: Home, command: str, workers: int | None = None) -> Iterator[Run]:
    """A recorded run. A second one on the same database is turned away while this one lasts."""
    with exclusive(home.database, "run") as confirm, closing(executor_for(home, workers)) as executor:
        with home.database.write() as session:
            run = Run(home, runs.begin_run(session, command), executor, confirm)
        try:
            yield run
        except BaseException as error:
            ending = ("failed", explain(error)) if isinstance(error, Exception) else ("interrupted", None)
            with suppress(DatabaseError), home.database.write() as session:
                runs.end_run(session, run.id, *ending)
            raise
        with home.database.write() as session:
            runs.end_run(session, run.id, "failed" if run.failures else "ok")
