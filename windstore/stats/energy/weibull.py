"""WAsP's Weibull for hours that carry weights."""

from dataclasses import dataclass

import numpy as np

from windstore.stats.arrays import Floats
from windstore.stats.energy.record import Record
from windstore.stats.estimators.single import CREDIBLE_SHAPES, LEAST_DISTINCT_SPEEDS
from windstore.stats.estimators.weibull_moments import wasp
from windstore.stats.ragged import Rows
from windstore.stats.sample import sample_of
from windstore.stats.tally import Tally

_LEAST_HOURS = 50


@dataclass(frozen=True)
class WeibullFit:
    shape: float | None = None
    scale: float | None = None
    reason: str | None = None


def fit_weibull(record: Record, weights: Floats) -> WeibullFit:
    """Of the non-calm hours, given the share of the record at each of its distinct speeds."""
    speeds = record.distinct_speeds[0]
    kept = (speeds > 0) & (weights > 0)
    hours = weights[kept] * len(record.hour)
    if hours.sum() < _LEAST_HOURS:
        return WeibullFit(reason=f"A Weibull needs {_LEAST_HOURS} hours with wind, and there are {int(hours.sum())}.")
    if len(hours) >= LEAST_DISTINCT_SPEEDS:
        tally = Tally(Rows(np.array([len(hours)])), speeds[kept], hours, calms=np.zeros(1))
        with np.errstate(all="ignore"):
            fitted = wasp(sample_of(tally, step=record.step)).at(0)
        if CREDIBLE_SHAPES[0] <= fitted.shape <= CREDIBLE_SHAPES[1]:
            return WeibullFit(float(fitted.shape), float(fitted.scale))
    return WeibullFit(reason="No Weibull describes these speeds: they vary too little or too wildly.")
