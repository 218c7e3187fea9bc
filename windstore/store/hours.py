"""A station's good hours, as the analyses read them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from windstore.stats.arrays import Floats, Ints
from windstore.store.bulk import select_numbers
from windstore.store.models.observations import Observation


@dataclass(frozen=True)
class GoodHours:
    hour: Ints
    """UTC, counted from 1970, ascending."""
    speed: Floats
    others: dict[str, Floats]
    """The further columns that were asked for, NaN where missing."""


def load_good_hours(session: Session, station_id: int, others: Sequence[str] = ()) -> GoodHours:
    """Every unflagged hour. `others` names further columns: `direction`, `gust`, `temperature` and so on."""
    query = (
        select(Observation.hour, Observation.speed, *(getattr(Observation, name) for name in others))
        .where(Observation.station_id == station_id, Observation.flag.is_(None))
        .order_by(Observation.hour)
    )
    hour, speed, *rest = select_numbers(session, query)
    return GoodHours(hour.astype(np.int64), speed, dict(zip(others, rest, strict=True)))
