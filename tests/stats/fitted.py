"""Ways of recording wind, and a short way to fit it."""

import numpy as np

from windstore.stats.estimators.registry import ESTIMATORS
from windstore.stats.sample import sample_of_speeds

KNOT = 1852 / 3600
MPH = 0.44704


def in_knots(speeds, calm_below=0):
    knots = np.rint(speeds / KNOT)
    return np.where(knots < calm_below, 0, knots) * KNOT


def estimate(speeds, distribution, method="mle"):
    (estimator,) = (e for e in ESTIMATORS if (e.distribution, e.method) == (distribution, method))
    with np.errstate(all="ignore"):
        return estimator.estimate(sample_of_speeds(speeds)).at(0)


def row(result, distribution, method="mle"):
    return result.fits.set_index(["distribution", "method"]).loc[distribution, method]
