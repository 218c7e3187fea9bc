"""The modified Weibull distribution of Kantar 2016 and Suwarno 2021."""

from dataclasses import dataclass

import numpy as np
from scipy.special import wrightomega

from windstore.stats.arrays import Floats
from windstore.stats.distributions.base import Distribution, Values

_SPACING = 0.4
_LOG_HAZARDS = np.arange(-18, 5, _SPACING)


@dataclass(frozen=True)
class ModifiedWeibull(Distribution):
    """F = 1 − exp(−α v^β e^(λv)). At λ = 0 it is the Weibull of shape β."""

    name = "modified_weibull"
    free_parameters = 3

    alpha: Values
    beta: Values
    lam: Values

    @property
    def shape(self) -> Values:
        return self.beta

    def pdf(self, speed: Values) -> Floats:
        with np.errstate(all="ignore"):
            hazard = self._hazard(speed)
            density = (np.divide(self.beta, speed) + self.lam) * hazard * np.exp(-hazard)
        return np.where((np.asarray(speed) <= 0) | np.isinf(hazard), 0.0, density)

    def sf(self, speed: Values) -> Floats:
        return np.exp(-self._hazard(speed))

    def cdf(self, speed: Values) -> Floats:
        return -np.expm1(-self._hazard(speed))

    def quantile(self, share: Values) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(np.equal(share, 1), np.inf, self._speed_at(np.log(-np.log1p(-share))))

    def moment(self, order: int) -> Floats:
        """The hazard H is exponential, and the trapezium rule in ln H converges geometrically."""
        weights = _SPACING * np.exp(_LOG_HAZARDS - np.exp(_LOG_HAZARDS))
        speeds = self.map(lambda value: value[..., None])._speed_at(_LOG_HAZARDS)
        return np.asarray((weights * speeds**order).sum(axis=-1))

    def _hazard(self, speed: Values) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray(self.alpha * np.exp(self.beta * np.log(np.maximum(speed, 0)) + self.lam * speed))

    def _speed_at(self, log_hazard: Floats) -> Floats:
        """Solves β ln v + λv = ln(H/α)."""
        level = (log_hazard - np.log(self.alpha)) / self.beta
        with np.errstate(divide="ignore"):
            return np.asarray(np.exp(level - wrightomega(level + np.log(self.lam / self.beta))))
