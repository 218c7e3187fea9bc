"""Each station's latest report."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from windstore.store.models.observations import Observation
from windstore.store.models.reports import Report


def latest_report(session: Session, station_id: int) -> Report | None:
    return session.get(Report, station_id)


def latest_reports(session: Session) -> dict[int, Report]:
    """By station id."""
    return {report.station_id: report for report in session.scalars(select(Report))}


def report_fingerprints(session: Session) -> dict[int, str]:
    """By station id, without the cost of reading the summaries."""
    return dict(session.execute(select(Report.station_id, Report.fingerprint)).all())


def stations_with_chart(session: Session) -> set[int]:
    return set(session.scalars(select(Report.station_id).where(Report.has_chart)))


def hours_by_flag(session: Session, station_id: int) -> dict[str | None, int]:
    """None stands for the good hours. They are counted apart, which spares the database a sort of them all."""
    counts = select(Observation.flag, func.count()).where(Observation.station_id == station_id)
    flagged = dict(session.execute(counts.where(Observation.flag.is_not(None)).group_by(Observation.flag)).all())
    total = session.scalar(counts.with_only_columns(func.count()).select_from(Observation)) or 0
    return {None: total - sum(flagged.values()), **flagged}


def save_report(session: Session, report: Report) -> None:
    session.merge(report)
