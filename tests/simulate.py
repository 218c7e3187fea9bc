"""Seeded wind with known properties."""

from datetime import datetime

import numpy as np
from scipy.signal import lfilter
from scipy.special import log_ndtr

from windstore.clock import hour_of


def correlated_normal(size, correlation=0.9, seed=0):
    """A stationary AR(1) series with unit variance."""
    noise = np.random.default_rng(seed).standard_normal(size)
    noise[1:] *= np.sqrt(1 - correlation**2)
    return lfilter([1], [1, -correlation], noise)


def weibull_hours(size, shape=2.0, scale=7.0, correlation=0.9, seed=0):
    """Unrounded speeds that are exactly Weibull, each hour correlated with the last."""
    return scale * (-log_ndtr(-correlated_normal(size, correlation, seed))) ** (1 / shape)


def hours_between(start, end):
    """The UTC hours, counted from 1970, from `start` up to but not including `end` (ISO dates)."""
    return np.arange(hour_of(datetime.fromisoformat(start)), hour_of(datetime.fromisoformat(end)))


def write_wind_csv(path, hours, speed, **others):
    """A clean file: `time`, `speed` and any further columns."""
    stamps = np.datetime_as_string(np.asarray(hours).astype("datetime64[h]"), unit="m")
    columns = [stamps.tolist(), *(np.asarray(column).tolist() for column in (speed, *others.values()))]
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    path.write_text("\n".join([",".join(["time", "speed", *others]), *rows]) + "\n")
    return path
