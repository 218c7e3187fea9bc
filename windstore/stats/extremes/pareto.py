"""Peaks over a threshold that come `rate` times a year: the exponential and generalised Pareto distributions."""

import math

import numpy as np

from windstore.stats.arrays import Floats
from windstore.stats.extremes.curve import FEWEST_DISTINCT, Curve, Estimate, NoFit
from windstore.stats.extremes.likelihood import DROP, Summit, bend_back, climb, leeway, slope_back, straighten


def fit_exponential(peaks: Floats, threshold: float, rate: float) -> Estimate:
    """By maximum likelihood, with profile intervals that take the rate as known."""
    return _estimate(peaks, threshold, rate, Summit(0.0, np.zeros(1), closed=True))


def fit_pareto(peaks: Floats, threshold: float, rate: float) -> Estimate:
    """By maximum likelihood, with profile intervals that take the rate as known."""
    return _estimate(peaks, threshold, rate, _summit(peaks, threshold))


def fit_bounded(peaks: Floats, threshold: float, rate: float) -> Estimate:
    """The generalised Pareto with a negative shape, whose annual maximum is reverse Weibull."""
    summit = _summit(peaks, threshold)
    if summit.bend >= 0:
        raise NoFit("The peaks show no upper bound, so the best reverse Weibull is the Gumbel itself.")
    return _estimate(peaks, threshold, rate, Summit(summit.bend, np.minimum(summit.region, 0), closed=True))


def fit_power_law(peaks: Floats, threshold: float, rate: float) -> Estimate:
    """Exponential in ln v, whose annual maximum is the two-parameter Fréchet, F = exp(−(v/s)^−α)."""
    logs = fit_exponential(np.log(peaks), math.log(threshold), rate)
    shape = logs.curve.scale
    assert logs.loglik is not None

    def limits(frequencies: Floats) -> tuple[Floats, Floats]:
        low, high = logs.limits(frequencies)
        return np.exp(low), np.exp(high)

    return Estimate(Curve(threshold, shape * threshold, shape, rate), logs.loglik - np.log(peaks).sum(), limits)


def _profile(peaks: Floats, threshold: float, bends: Floats) -> tuple[Floats, Floats]:
    """At each bend, the best log-likelihood of the excesses scaled to [0, 1], and the scale that gives it."""
    values, counts = np.unique(peaks, return_counts=True)
    if len(values) < FEWEST_DISTINCT:
        raise NoFit("The highest peaks take fewer than three different values, so their spread is unknown.")
    y, log_slope = straighten((values - threshold) / (values[-1] - threshold), bends)
    scale = (y * counts).sum(axis=-1) / len(peaks)
    return (log_slope * counts).sum(axis=-1) - len(peaks) * (np.log(scale) + 1), scale


def _summit(peaks: Floats, threshold: float) -> Summit:
    def profile(bends: Floats) -> tuple[Floats, Floats]:
        loglik, scale = _profile(peaks, threshold, bends)
        return loglik, bends * scale

    return climb(profile)


def _estimate(peaks: Floats, threshold: float, rate: float, summit: Summit) -> Estimate:
    best, scale = (float(value[0]) for value in _profile(peaks, threshold, np.array([summit.bend])))
    n, width = len(peaks), float(peaks.max() - threshold)

    def limits(frequencies: Floats) -> tuple[Floats, Floats]:
        loglik, scales = _profile(peaks, threshold, summit.region)
        spare = loglik - (best - DROP)
        inside = spare >= 0
        reduced = np.log(rate / frequencies)[:, None]
        high, low = (
            threshold + width * bend_back(scales[inside] * np.exp(-shift) * reduced, summit.region[inside])
            for shift in leeway(spare[inside] / n)
        )
        return low.min(axis=1), high.max(axis=1) if summit.closed else np.full(len(frequencies), np.inf)

    curve = Curve(threshold, width * scale * slope_back(0.0, summit.bend), summit.bend * scale, rate)
    return Estimate(curve, best - n * math.log(width), limits)
