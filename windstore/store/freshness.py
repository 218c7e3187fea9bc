"""Which stations have fallen silent."""

from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from windstore import clock
from windstore.store.models.stations import Station


def stale_stations(session: Session, days: float) -> dict[int, datetime]:
    """The last hour of each watched station that has none in the past `days`, by the station's id."""
    oldest_fresh = clock.hour_of(clock.now() - timedelta(days=days))
    query = select(Station.id, Station.last_hour).where(Station.watched.is_(True), Station.last_hour < oldest_fresh)
    return {number: clock.time_of(last) for number, last in session.execute(query) if last is not None}
