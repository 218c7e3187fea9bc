"""An estimator applied to one array of speeds."""

from collections.abc import Callable

import numpy as np

from windstore.stats.arrays import Floats
from windstore.stats.distributions.weibull import Weibull
from windstore.stats.sample import Sample, sample_of
from windstore.stats.tally import tally_speeds

LEAST_DISTINCT_SPEEDS = 3
CREDIBLE_SHAPES = (0.3, 30.0)


def fit_weibull(speeds: Floats, estimator: Callable[[Sample], Weibull]) -> Weibull | None:
    """Of the non-calm speeds, as `fit_weibull(speeds, wasp)`. None where they allow no credible fit."""
    tally = tally_speeds(speeds)
    if len(tally.speed) < LEAST_DISTINCT_SPEEDS:
        return None
    with np.errstate(all="ignore"):
        fitted = estimator(sample_of(tally)).at(0)
    return fitted if CREDIBLE_SHAPES[0] <= fitted.shape <= CREDIBLE_SHAPES[1] and np.isfinite(fitted.scale) else None
