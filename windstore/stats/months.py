"""A record cut into the months of the station's time zone, with how complete each one could be."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo

import numpy as np

from windstore.stats.arrays import Floats, Ints

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_HOUR = timedelta(hours=1)
_LONGEST_INTERVAL = 24
_GAPS_TO_JUDGE = 20


@dataclass(frozen=True)
class Months:
    """Every month from the record's first to its last, the empty ones too."""

    year: Ints
    month: Ints
    """1 for January."""
    edges: Ints
    """The UTC hour at which each month starts, and last the hour at which the final one ends."""
    interval: Ints
    """Hours between the station's reports in each month: 1, or 3 for a three-hourly station."""

    def __len__(self) -> int:
        return len(self.year)

    @property
    def expected(self) -> Floats:
        """How many hours with a value each month has when it is complete."""
        return np.diff(self.edges) / self.interval

    def index(self, hours: Ints) -> Ints:
        """The position of the month that holds each hour."""
        return np.searchsorted(self.edges, hours, side="right") - 1


def cut_into_months(hours: Ints, zone: tzinfo) -> Months:
    """The months of a record, from its hours (UTC, counted from 1970, ascending, at least one)."""
    first, last = ((_EPOCH + int(hour) * _HOUR).astimezone(zone) for hour in (hours[0], hours[-1]))
    year, month = np.divmod(np.arange(first.year * 12 + first.month - 1, last.year * 12 + last.month + 1), 12)
    starts = (datetime(y, m + 1, 1, tzinfo=zone) for y, m in zip(year.tolist(), month.tolist(), strict=True))
    edges = np.array([-((_EPOCH - start) // _HOUR) for start in starts])
    return Months(year[:-1], month[:-1] + 1, edges, _reporting_intervals(hours, edges))


def _reporting_intervals(hours: Ints, edges: Ints) -> Ints:
    """The lower quartile of each month's gaps, which missing reports do not lengthen.

    A month with too few reports to tell takes the interval of the last one that could, or else of the next.
    """
    bounds = np.searchsorted(hours, edges)
    intervals = np.zeros(len(edges) - 1, dtype=np.int64)
    for position in range(len(intervals)):
        gaps = np.diff(hours[bounds[position] : bounds[position + 1]])
        if len(gaps) >= _GAPS_TO_JUDGE:
            intervals[position] = min(np.partition(gaps, len(gaps) // 4)[len(gaps) // 4], _LONGEST_INTERVAL)
    judged = np.flatnonzero(intervals)
    if not len(judged):
        return np.ones_like(intervals)
    source = np.maximum(np.searchsorted(judged, np.arange(len(intervals)), side="right") - 1, 0)
    return intervals[judged[source]]
