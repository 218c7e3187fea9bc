"""The inverse Weibull (Fréchet) distribution of Ihaddadene 2019."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gamma

from windstore.stats.arrays import Floats
from windstore.stats.distributions.base import Distribution, Values


@dataclass(frozen=True)
class InverseWeibull(Distribution):
    """F = exp(−(v/c)^−k). Only moments of an order below k exist."""

    name = "inverse_weibull"
    free_parameters = 2

    shape: Values
    scale: Values

    def pdf(self, speed: Values) -> Floats:
        exponent = self._exponent(speed)
        with np.errstate(all="ignore"):
            return np.where(np.isinf(exponent), 0.0, self.shape * exponent / speed * np.exp(-exponent))

    def sf(self, speed: Values) -> Floats:
        return -np.expm1(-self._exponent(speed))

    def cdf(self, speed: Values) -> Floats:
        return np.exp(-self._exponent(speed))

    def quantile(self, share: Values) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(self.scale * abs(np.log(share)) ** (-1 / self.shape))

    def moment(self, order: int) -> Floats:
        return np.asarray(self.scale**order * gamma(np.where(self.shape > order, 1 - order / self.shape, np.nan)))

    def _exponent(self, speed: Values) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return np.power(np.maximum(speed, 0) / self.scale, -self.shape)
