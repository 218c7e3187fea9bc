"""A frequency table of speeds, checked and made ready for the estimators."""

from dataclasses import dataclass

import numpy as np

from windstore.errors import WindstoreError
from windstore.stats.arrays import Floats
from windstore.stats.classes import Classes
from windstore.stats.ragged import Rows
from windstore.stats.sample import Sample
from windstore.stats.step import Step
from windstore.stats.tally import HIGHEST_SPEED, Tally

_HOURS_IN_A_YEAR = 8760
_WHOLES = (1, 100, 1000)


@dataclass(frozen=True)
class Frequencies:
    sample: Sample
    """One period, whose hours stand at the centres of the classes."""
    of_shares: bool
    """The table gave shares rather than hours. The sample spreads them over one year."""


def checked_table(lower: Floats, upper: Floats, hours: Floats) -> Frequencies:
    """A class from 0 to 0 holds the calms. An open last class is taken to be as wide as the one before it."""
    if not len(lower) == len(upper) == len(hours):
        raise WindstoreError("The frequency table's columns differ in length. Give each class its limits and hours.")
    if not (np.isfinite(hours) & (hours >= 0)).all():
        raise WindstoreError("The frequency table has a missing or negative count. Give 0 for an empty class.")
    total = hours.sum()
    of_shares = total in _WHOLES[:2] or (
        bool((hours % 1).any()) and any(abs(total / whole - 1) < 0.05 for whole in _WHOLES)
    )
    if of_shares:
        hours = hours * _HOURS_IN_A_YEAR / total
    calm = (lower == 0) & (upper == 0)
    order = np.argsort(lower[~calm], kind="stable")
    calms, lower, upper, hours = hours[calm].sum(), lower[~calm][order], upper[~calm][order], hours[~calm][order]
    if not hours.any():
        raise WindstoreError("The frequency table has no hours with wind, so there is nothing to fit.")
    if len(lower) > 1 and not np.isfinite(upper[-1]):
        upper[-1] = 2 * lower[-1] - lower[-2]
    edges, counts = _adjoining(lower, upper, hours)
    return Frequencies(_as_sample(edges, counts, calms), of_shares)


def _adjoining(lower: Floats, upper: Floats, hours: Floats) -> tuple[Floats, Floats]:
    """Limits such as 0–0.9, 1–1.9 meet halfway. A gap as wide as a class is a class that was left out as empty."""
    wrong = ~((lower >= 0) & (upper > lower) & (upper <= HIGHEST_SPEED) & (lower >= np.append(0, upper[:-1]) - 1e-9))
    if wrong.any():
        raise WindstoreError(
            f"The frequency table's class {lower[wrong][0]:g} to {upper[wrong][0]:g} is empty, overlaps another, or "
            f"lies outside 0 to {HIGHEST_SPEED:g} m/s. Correct its limits."
        )
    widths, gaps = upper - lower, lower[1:] - upper[:-1]
    # Inclusive limits in whole units (1–3, 4–6, 7–10) leave the same gap after every class.
    inclusive = len(gaps) > 1 and np.ptp(gaps) < 1e-6
    edges, counts = [lower[0]], []
    for position, gap in enumerate(gaps):
        if gap < 0.5 * min(widths[position], widths[position + 1]) or inclusive:
            edges.append(upper[position] + gap / 2)
            counts.append(hours[position])
        else:
            empty = max(round(gap / widths[position]), 1)
            edges.extend(np.linspace(upper[position], lower[position + 1], empty + 1))
            counts.extend([hours[position], *[0.0] * empty])
    return np.array([*edges, upper[-1]]), np.array([*counts, hours[-1]])


def _as_sample(edges: Floats, counts: Floats, calms: float) -> Sample:
    filled = np.flatnonzero(counts)
    edges, counts = edges[: filled[-1] + 2], counts[: filled[-1] + 1]
    lower, upper = edges[:-1], edges[1:]
    width = np.median(upper - lower, keepdims=True)
    classes = Classes(Rows(np.array([len(counts)])), lower, upper, counts, width)
    tally = Tally(Rows(np.array([len(filled)])), (lower + upper)[filled] / 2, counts[filled], np.array([calms]))
    return Sample(tally, Step(width, width, np.ones(1), np.zeros(1)), classes, classes)
