"""The distributions by name."""

import json

from windstore.stats.distributions.base import Distribution
from windstore.stats.distributions.gamma import Gamma, GeneralizedGamma
from windstore.stats.distributions.inverse_weibull import InverseWeibull
from windstore.stats.distributions.lognormal import Lognormal
from windstore.stats.distributions.mixture import WeibullMixture
from windstore.stats.distributions.modified_weibull import ModifiedWeibull
from windstore.stats.distributions.weibull import Rayleigh, Weibull, Weibull3

_FAMILIES: tuple[type[Distribution], ...] = (
    Weibull,
    ModifiedWeibull,
    InverseWeibull,
    Weibull3,
    Rayleigh,
    Gamma,
    Lognormal,
    GeneralizedGamma,
    WeibullMixture,
)
FAMILIES = {family.name: family for family in _FAMILIES}


def rebuild(distribution: str, params: str) -> Distribution:
    """From the columns of the same names in a stored fit."""
    return FAMILIES[distribution](**json.loads(params))
