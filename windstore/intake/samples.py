"""A station's rows as they were read. They are kept, so that hours never depend on how files were cut."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windstore.readers.recording import Recording
from windstore.stats.arrays import Bools, Floats, Ints
from windstore.store.models.observations import FIELDS

BLOCK_HOURS = 28 * 24
"""Samples are stored, and hours worked out, in blocks of this length counted from 1970."""
SAMPLES_AT_ONCE = 1_000_000

CLOSING, SUSPECT, SPECIAL, SPOT, PROVISIONAL = 1, 2, 4, 8, 16
"""The bits of `Samples.marks`, named as in `Recording`. They are stored, so their values are fixed."""

Index = slice | NDArray[Any]


@dataclass(frozen=True)
class Samples:
    second: Ints
    """UTC, from 1970. A closing stamp is moved back one second, into the hour that it belongs to."""
    marks: NDArray[np.uint8]
    load: Ints
    """The last file to give each, so that taking back an earlier file leaves it standing."""
    values: dict[str, Floats]
    """Those of `FIELDS` that there are, and always `speed`."""

    def __len__(self) -> int:
        return len(self.second)

    def __getitem__(self, index: Index) -> "Samples":
        values = {name: column[index] for name, column in self.values.items()}
        return Samples(self.second[index], self.marks[index], self.load[index], values)

    @property
    def hour(self) -> Ints:
        return self.second // 3600

    def marked(self, bits: int) -> Bools:
        return (self.marks & bits).astype(bool)

    def column(self, name: str) -> Floats:
        return self.values[name] if name in self.values else np.full(len(self), np.nan)


def join(parts: Sequence[Samples]) -> Samples:
    if len(parts) == 1:
        return parts[0]
    if not parts:
        return Samples(np.empty(0, np.int64), np.empty(0, np.uint8), np.empty(0, np.int64), {"speed": np.empty(0)})
    names = [name for name in FIELDS if any(name in part.values for part in parts)]
    return Samples(
        np.concatenate([part.second for part in parts]),
        np.concatenate([part.marks for part in parts]),
        np.concatenate([part.load for part in parts]),
        {name: np.concatenate([part.column(name) for part in parts]) for name in names},
    )


def block_of(second: Ints) -> Ints:
    return second // (3600 * BLOCK_HOURS)


def run_starts(values: NDArray[Any]) -> Ints:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.concatenate([np.ones(min(len(values), 1), bool), values[1:] != values[:-1]]))


def stretches(recording: Recording, load: int) -> Iterator[Samples]:
    """A recording's samples in order of time, one per stamp, some whole blocks at a time to bound memory."""
    time, closing = recording.time, int(recording.stamp == "end")
    order = None if np.all(time[1:] >= time[:-1]) else np.argsort(time, kind="stable")
    start = 0
    while start < len(time):
        last = min(start + SAMPLES_AT_ONCE, len(time)) - 1
        block = block_of(time[last if order is None else order[last]] - closing)
        end = int(np.searchsorted(time, (block + 1) * 3600 * BLOCK_HOURS + closing, sorter=order))
        samples = _take(recording, slice(start, end) if order is None else order[start:end], load)
        if len(samples):
            yield _one_per_stamp(samples, rank=~samples.marked(SUSPECT | SPECIAL))
        start = end


def _take(recording: Recording, rows: Index, load: int) -> Samples:
    closing = recording.stamp == "end"
    second = recording.time[rows] - int(closing)
    shared = CLOSING * closing | SPOT * recording.spot | PROVISIONAL * recording.provisional
    marks = np.full(len(second), shared, np.uint8)
    for bit, marked in ((SUSPECT, recording.suspect), (SPECIAL, recording.special)):
        if marked is not None:
            marks[marked[rows]] |= bit
    columns = {name: getattr(recording, name) for name in FIELDS}
    values = {name: np.asarray(column[rows], np.float64) for name, column in columns.items() if column is not None}
    samples = Samples(second, marks, np.full(len(second), load, np.int64), values)
    empty = np.logical_and.reduce([np.isnan(column) for column in values.values()])
    return samples[~empty] if empty.any() else samples


def merge(under: Samples, over: Samples) -> Samples:
    """Both, with `over` winning wherever both have a value, unless only `over` is provisional."""
    if not len(under) or not len(over):
        return over if len(over) else under
    both = join([under, over])
    rank = 2 * ~both.marked(PROVISIONAL) + (np.arange(len(both)) >= len(under))
    keep = _of_one_convention(both, rank)
    return _one_per_stamp(both[keep], rank[keep])


def differing(samples: Samples, earlier: Samples) -> Bools:
    """The samples that `earlier` does not hold just so, from whichever file."""
    if not len(earlier):
        return np.ones(len(samples), bool)
    earlier = earlier[np.minimum(np.searchsorted(earlier.second, samples.second), len(earlier) - 1)]
    differs: Bools = (earlier.second != samples.second) | (earlier.marks != samples.marks)
    for name, column in samples.values.items():
        differs |= ~same(column, earlier.column(name))
    return differs


def same(one: Floats, other: Floats) -> Bools:
    """Equal, or both missing."""
    equal: Bools = (one == other) | (np.isnan(one) & np.isnan(other))
    return equal


def _of_one_convention(samples: Samples, rank: Ints) -> Bools:
    """Opening and closing stamps in one hour are two accounts of it, not more samples: the higher rank stays."""
    closing = samples.marked(CLOSING)
    if closing.all() or not closing.any():
        return np.ones(len(samples), bool)
    hours, position = np.unique(samples.hour, return_inverse=True)
    best = np.zeros(len(hours), np.int64)
    np.maximum.at(best, position, 8 * ~np.isnan(samples.values["speed"]) + 2 * rank + closing)
    keep: Bools = closing == (best % 2)[position]
    return keep


def _one_per_stamp(samples: Samples, rank: NDArray[Any]) -> Samples:
    """Of rows with one stamp, each field takes the highest rank that has a value, and of equals the last."""
    if np.all(samples.second[1:] > samples.second[:-1]):
        return samples
    samples = samples[np.lexsort((rank, samples.second))]
    starts = run_starts(samples.second)

    def winners(column: Floats) -> Ints:
        last_present = np.maximum.reduceat(np.where(np.isnan(column), -1, np.arange(len(column))), starts)
        return np.maximum(last_present, starts)

    lead = winners(samples.values["speed"])
    values = {name: column[winners(column)] for name, column in samples.values.items()}
    return Samples(samples.second[lead], samples.marks[lead], samples.load[lead], values)
