"""The Weibull distribution with one, two and three parameters."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.special import gamma, gammaincc

from windstore.stats.arrays import Floats
from windstore.stats.distributions.base import Distribution, Truncated, Values


@dataclass(frozen=True)
class Weibull(Truncated):
    """F = 1 − exp(−(v/c)^k), with shape k and scale c."""

    name = "weibull"
    free_parameters = 2

    shape: Values
    scale: Values

    @classmethod
    def with_mean(cls, mean: Values, shape: Values) -> "Weibull":
        return cls(shape, mean / gamma(1 + 1 / shape))

    def cdf(self, speed: Values) -> Floats:
        hazard = self._hazard(speed)
        return -np.expm1(np.minimum(self._hazard(self.cutoff) - hazard, 0) if np.any(self.cutoff) else -hazard)

    def _hazard(self, speed: Values) -> Floats:
        return np.power(np.maximum(speed, 0) / self.scale, self.shape)

    def _pdf(self, speed: Values) -> Floats:
        hazard = self._hazard(speed)
        return self.shape * hazard / speed * np.exp(-hazard)

    def _sf(self, speed: Values) -> Floats:
        return np.exp(-self._hazard(speed))

    def _exceeded_by(self, share: Values) -> Floats:
        return np.asarray(self.scale * abs(np.log(share)) ** (1 / self.shape))

    def _moment_above_cutoff(self, order: int) -> Floats:
        power = 1 + order / self.shape
        return np.asarray(self.scale**order * gamma(power) * gammaincc(power, self._hazard(self.cutoff)))


@dataclass(frozen=True)
class Rayleigh(Distribution):
    """The Weibull of shape 2. Its scale is the Weibull's c, which is σ√2."""

    name = "rayleigh"
    free_parameters = 1
    shape = 2.0

    scale: Values

    @property
    def _weibull(self) -> Weibull:
        return Weibull(self.shape, self.scale)

    def pdf(self, speed: Values) -> Floats:
        return self._weibull.pdf(speed)

    def sf(self, speed: Values) -> Floats:
        return self._weibull.sf(speed)

    def cdf(self, speed: Values) -> Floats:
        return self._weibull.cdf(speed)

    def quantile(self, share: Values) -> Floats:
        return self._weibull.quantile(share)

    def moment(self, order: int) -> Floats:
        return self._weibull.moment(order)


@dataclass(frozen=True)
class Weibull3(Truncated):
    """F = 1 − exp(−((v − location)/c)^k) (Chen 2019, eq. 1)."""

    name = "weibull3"
    free_parameters = 3

    shape: Values
    scale: Values
    location: Values

    @property
    def _excess(self) -> Weibull:
        return Weibull(self.shape, self.scale, cutoff=np.maximum(self.cutoff - self.location, 0))

    def _pdf(self, speed: Values) -> Floats:
        return np.where(speed <= self.location, 0.0, self._excess._pdf(speed - self.location))

    def _sf(self, speed: Values) -> Floats:
        return self._excess._sf(speed - self.location)

    def _exceeded_by(self, share: Values) -> Floats:
        return self.location + self._excess._exceeded_by(share)

    def _moment_above_cutoff(self, order: int) -> Floats:
        terms = (
            comb(order, power) * self.location ** (order - power) * self._excess._moment_above_cutoff(power)
            for power in range(order + 1)
        )
        return np.asarray(sum(terms))
