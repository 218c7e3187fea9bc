"""The gamma distribution and its generalisation."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln, poch, xlogy

from windstore.stats.arrays import Floats
from windstore.stats.distributions.base import Distribution, Truncated, Values


@dataclass(frozen=True)
class Gamma(Distribution):
    """f ∝ v^(shape − 1) exp(−v / scale)."""

    name = "gamma"
    free_parameters = 2

    shape: Values
    scale: Values

    def pdf(self, speed: Values) -> Floats:
        z = np.maximum(speed, 0) / self.scale
        return np.where(z == 0, 0.0, np.exp(xlogy(self.shape - 1, z) - z - gammaln(self.shape)) / self.scale)

    def sf(self, speed: Values) -> Floats:
        return gammaincc(self.shape, np.maximum(speed, 0) / self.scale)

    def cdf(self, speed: Values) -> Floats:
        return gammainc(self.shape, np.maximum(speed, 0) / self.scale)

    def quantile(self, share: Values) -> Floats:
        return np.asarray(self.scale * gammaincinv(self.shape, share))

    def moment(self, order: int) -> Floats:
        return np.asarray(self.scale**order * poch(self.shape, order))


@dataclass(frozen=True)
class GeneralizedGamma(Truncated):
    """(v/c)^k is gamma-distributed with shape a. It is the Weibull at a = 1 and the gamma at k = 1."""

    name = "generalized_gamma"
    free_parameters = 3

    shape: Values
    scale: Values
    a: Values

    def _reduced(self, speed: Values) -> Floats:
        return np.power(np.maximum(speed, 0) / self.scale, self.shape)

    def _pdf(self, speed: Values) -> Floats:
        z = self._reduced(speed)
        return np.asarray(self.shape / speed * np.exp(xlogy(self.a, z) - z - gammaln(self.a)))

    def _sf(self, speed: Values) -> Floats:
        return upper_gamma(self.a, self._reduced(speed))

    def _exceeded_by(self, share: Values) -> Floats:
        return self.scale * np.power(gammainccinv(self.a, share), 1 / self.shape)

    def _moment_above_cutoff(self, order: int) -> Floats:
        rise = order / self.shape
        return self.scale**order * poch(self.a, rise) * upper_gamma(self.a + rise, self._reduced(self.cutoff))


def upper_gamma(a: Values, z: Values) -> Floats:
    """scipy's `gammaincc`, but by the complement for small z, where that is exact enough and far faster."""
    a, z = np.broadcast_arrays(a, z)
    small = z <= 1.1
    share = np.empty(z.shape)
    share[small] = 1 - gammainc(a[small], z[small])
    share[~small] = gammaincc(a[~small], z[~small])
    return share
