"""The lognormal distribution."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from windstore.stats.arrays import Floats
from windstore.stats.distributions.base import Distribution, Values


@dataclass(frozen=True)
class Lognormal(Distribution):
    """The shape is the standard deviation of ln v, and the scale is the median speed."""

    name = "lognormal"
    free_parameters = 2

    shape: Values
    scale: Values

    def pdf(self, speed: Values) -> Floats:
        with np.errstate(invalid="ignore"):
            density = np.exp(-(self._standard(speed) ** 2) / 2) / (speed * self.shape * np.sqrt(2 * np.pi))
        return np.where(np.asarray(speed) <= 0, 0.0, density)

    def sf(self, speed: Values) -> Floats:
        return ndtr(-self._standard(speed))

    def cdf(self, speed: Values) -> Floats:
        return ndtr(self._standard(speed))

    def quantile(self, share: Values) -> Floats:
        return np.asarray(self.scale * np.exp(self.shape * ndtri(share)))

    def moment(self, order: int) -> Floats:
        return np.asarray(self.scale**order * np.exp((order * self.shape) ** 2 / 2))

    def _standard(self, speed: Values) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(np.maximum(speed, 0) / self.scale) / self.shape)
