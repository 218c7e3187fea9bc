"""Local clock time to UTC, through the hours that daylight saving repeats and leaves out."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import pairwise

import numpy as np

from windstore.readers.table.stamps import DAY
from windstore.stats.arrays import Bools, Ints

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Converted:
    seconds: Ints
    skipped: Bools
    """Rows whose time the clocks jumped over."""
    unsure: Bools
    """Rows in a repeated hour that the file holds only once."""


def to_utc(local: Ints, zone: tzinfo, standard: bool = False) -> Converted:
    """`local` is in the file's order, which tells the two passes of a repeated hour apart."""
    skipped, unsure = np.zeros((2, len(local)), bool)
    if (fixed := zone.utcoffset(None)) is not None:
        east = int(fixed.total_seconds())
        return Converted(local - east if east else local, skipped, unsure)
    changes, offsets = _changes(np.unique(local // DAY), zone, standard)
    before, after = offsets[:-1], offsets[1:]
    period = np.searchsorted(changes + np.maximum(before, after), local, side="right")
    seconds = local - offsets[period]
    opens = np.append(changes + np.minimum(before, after), np.iinfo(np.int64).max)
    touched = np.flatnonzero(local >= opens[period])
    newest_first = np.count_nonzero(local[1:] < local[:-1]) > np.count_nonzero(local[1:] > local[:-1])
    for change in np.unique(period[touched]):
        rows = touched[period[touched] == change]
        if after[change] > before[change]:
            skipped[rows] = True
            continue
        rows = rows[::-1] if newest_first else rows
        first, last = (len(local) - 1, 0) if newest_first else (0, len(local) - 1)
        second = _second_pass(local[rows])
        if not second.any():
            # A file that was cut inside the repeated hour runs on from its second pass, or stops in its first.
            second[:] = rows[0] == first and rows[-1] != last
            unsure[rows] = (rows[0] == first) == (rows[-1] == last)
        seconds[rows[second]] = local[rows[second]] - after[change]
    return Converted(seconds, skipped, unsure)


def _second_pass(local: Ints) -> Bools:
    steps = np.diff(local, prepend=local[0] - 1)
    if (steps < 0).any():
        return np.logical_or.accumulate(steps < 0)
    repeated: Bools = steps == 0
    # Sorted by local time, the two passes alternate. Otherwise a repeat is where the second pass starts.
    return repeated if np.count_nonzero(repeated) > 1 else np.logical_or.accumulate(repeated)


def _changes(days: Ints, zone: tzinfo, standard: bool) -> tuple[Ints, Ints]:
    """The UTC seconds at which the offset changes around `days`, and the offsets before, between and after."""

    def offset(second: int) -> int:
        time = (_EPOCH + timedelta(seconds=second)).astimezone(zone)
        east = time.utcoffset() or timedelta()
        return int((east - max(time.dst() or timedelta(), timedelta()) if standard else east).total_seconds())

    probes = (np.unique(days[:, None] + np.arange(-1, 3)) * DAY).tolist()
    changes, offsets = [], [offset(probes[0])]
    for low, high in pairwise(probes):
        if (new := offset(high)) != offsets[-1]:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if offset(middle) == new else (middle, high)
            changes.append(high)
            offsets.append(new)
    return np.array(changes, np.int64), np.array(offsets, np.int64)
