"""The observed wind climate as WAsP reads it: a table of frequencies by speed and sector."""

import numpy as np

from windstore.stats.arrays import Floats, Ints
from windstore.stats.energy import wording
from windstore.stats.energy.record import Record
from windstore.stats.energy.sectors import compass_of, missing_directions_note, why_no_sectors
from windstore.stats.step import recording_step
from windstore.stats.tally import tally_speeds

_SECTORS = range(4, 37)
_MOST_BINS = 50
_CALM_EDGE = 0.01
_TOLERATED_SHIFT = 0.0005


def why_no_tab(record: Record, sectors: int) -> str | None:
    if sectors not in _SECTORS:
        return f"It holds {_SECTORS[0]} to {_SECTORS[-1]} sectors, not {sectors}."
    if not len(record.hour):
        return wording.NO_HOURS
    return why_no_sectors(record) or (None if record.site.height else wording.no_height(record.site))


def tab_cautions(record: Record) -> list[str]:
    """What the file itself has no place for."""
    site = record.site
    placed = site.latitude is not None and site.longitude is not None
    unplaced = (
        "The position is not known, so the file says 0° 0°. "
        f"Give it with {wording.setting(site, '--latitude DEGREES --longitude DEGREES')}."
    )
    cautions = wording.part_of_the_year(record), missing_directions_note(record), None if placed else unplaced
    return list(filter(None, cautions))


def tab_text(record: Record, sectors: int) -> str:
    edges, table = frequency_table(record, sectors)
    frequency = table.sum(axis=1)
    per_mille = 1000 * table / np.where(frequency > 0, frequency, 1)[:, None]
    site, weighting = record.site, record.weighting
    years = "-".join(map(str, sorted({int(weighting.year[0]), int(weighting.year[-1])})))
    name = " ".join("".join(letter if letter.isprintable() else " " for letter in site.code).split())
    lines = [
        f"Station {name}, {years}, weighted by month, mean {weighting.mean(record.speed):.3f} m/s",
        f"{site.latitude or 0:.5f} {site.longitude or 0:.5f} {site.height:.2f}",
        f"{sectors} 1.00 0.00",
        " " * 6 + _row(100 * frequency),
        *(f"{edge:6.2f}{_row(row)}" for edge, row in zip(edges[1:], per_mille.T, strict=True)),
    ]
    return "\n".join(lines) + "\n"


def frequency_table(record: Record, sectors: int) -> tuple[Floats, Floats]:
    """The edges of the speed bins, and the share of all hours in each sector and bin.

    Readers take each bin at its middle. So that this keeps the mean, a recorded speed is spread over the range that
    rounds to it, and calms, where they matter, get a narrow bin of their own. They are shared out like the winds.
    """
    weighting = record.weighting
    speeds, column = record.distinct_speeds
    steps, step = np.unique(_recording_steps(record.speed, weighting.year), return_inverse=True)
    kinds, kind = np.unique(column * len(steps) + step, return_inverse=True)
    speed = speeds[kinds // len(steps)]
    half = np.minimum(steps[kinds % len(steps)] / 2, speed)
    windy = speed > 0
    low, high = (speed - half)[windy, None], (speed + half)[windy, None]

    width = 0.5 if high.max() < 0.5 * (_MOST_BINS - 2) else 1.0
    edges = width * np.arange(np.ceil(high.max() / width) + 2)
    by_kind = compass_of(record, sectors).table(kind, weighting.weight, len(kinds))[:, windy]
    table = by_kind @ (np.diff(np.clip(edges, low, high)) / (high - low))
    table = _moved_up(table, (by_kind @ speed[windy] - table @ (edges[:-1] + width / 2)) / width)

    calms = weighting.mean(record.speed == 0) * table.sum(axis=1) / table.sum()
    if calms.sum() * width / 2 > _TOLERATED_SHIFT * weighting.mean(record.speed):
        return np.insert(edges, 1, _CALM_EDGE), np.column_stack([calms, table])
    table[:, 0] += calms
    return edges, table


def _moved_up(table: Floats, amounts: Floats) -> Floats:
    """With an amount of each sector moved one bin up, or down if negative: the little that binning loses by chance."""
    moved = table.copy()
    for row, amount in zip(moved, amounts, strict=True):
        source, target = (row[:-1], row[1:]) if amount > 0 else (row[1:], row[:-1])
        if source.any():
            part = source * min(abs(amount) / source.sum(), 1)
            source -= part
            target += part
    return moved


def _recording_steps(speed: Floats, year: Ints) -> Floats:
    """Of each hour, judged year by year, since instruments are replaced."""
    steps = []
    for part in np.split(speed, np.flatnonzero(np.diff(year)) + 1):
        tally = tally_speeds(part)
        steps.append(np.full(len(part), recording_step(tally).size[0] if len(tally.speed) else _CALM_EDGE))
    return np.concatenate(steps)


def _row(values: Floats) -> str:
    return "".join(f" {value:8.3f}" for value in values)
