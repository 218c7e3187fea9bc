"""The record of runs, and where each job stands with each station."""

from collections.abc import Sequence

from sqlalchemy import insert, select, update
from sqlalchemy.orm import Session

from windstore import __version__, clock
from windstore.store.models.runs import JobState, Mark, Run, Step
from windstore.store.models.stations import Station


def begin_run(session: Session, command: str) -> int:
    """Call this under the run lock: any run still marked as running is then known to have died."""
    session.execute(update(Run).where(Run.status == "running").values(status="interrupted"))
    run = Run(command=command, status="running", version=__version__, started_at=clock.now())
    session.add(run)
    session.flush()
    return run.id


def end_run(session: Session, run_id: int, status: str, error: str | None = None) -> None:
    session.execute(update(Run).where(Run.id == run_id).values(status=status, error=error, finished_at=clock.now()))


def record_steps(session: Session, steps: Sequence[Step]) -> None:
    names = [column.name for column in Step.__table__.columns if not column.primary_key]
    if steps:
        session.execute(insert(Step), [{name: getattr(step, name) for name in names} for step in steps])


def latest_runs(session: Session, count: int) -> list[Run]:
    return list(session.scalars(select(Run).order_by(Run.id.desc()).limit(count)))


def failed_steps(session: Session, run_id: int) -> list[Step]:
    query = select(Step).where(Step.run_id == run_id, Step.status == "failed").order_by(Step.id)
    return list(session.scalars(query))


def job_stamps(session: Session, job: str) -> dict[int, str | None]:
    return dict(session.execute(select(JobState.station_id, JobState.stamp).where(JobState.job == job)).all())


def set_job_state(session: Session, station_id: int, job: str, stamp: str | None, error: str | None) -> None:
    if session.get(Station, station_id) is None:
        return
    session.merge(JobState(station_id=station_id, job=job, stamp=stamp, error=error, updated_at=clock.now()))


def failing_jobs(session: Session) -> list[tuple[str, str, str]]:
    """Station, job and error, wherever a job's last attempt at a station failed."""
    query = select(Station.code, JobState.job, JobState.error).join(JobState).where(JobState.error.is_not(None))
    return sorted((code, job, str(error)) for code, job, error in session.execute(query))


def get_mark(session: Session, name: str) -> str | None:
    return session.scalar(select(Mark.value).where(Mark.name == name))


def set_mark(session: Session, name: str, value: str) -> None:
    session.merge(Mark(name=name, value=value))
