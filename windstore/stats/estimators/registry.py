"""Every fit that windstore makes. Of two that score alike, the earlier is chosen."""

from collections.abc import Callable
from dataclasses import dataclass

from windstore.stats.distributions.base import Distribution
from windstore.stats.estimators import flexible, likelihood, regression, weibull_likelihood, weibull_moments
from windstore.stats.sample import Sample


@dataclass(frozen=True)
class Estimator:
    distribution: str
    method: str
    estimate: Callable[[Sample], Distribution]
    least_classes: int = 1
    """How many classes must hold hours."""


ESTIMATORS = (
    Estimator("weibull", "mle", weibull_likelihood.mle),
    Estimator("weibull", "grouped_mle", weibull_likelihood.grouped_mle),
    Estimator("weibull", "modified_mle", weibull_likelihood.modified_mle, least_classes=3),
    Estimator("weibull", "graphical", regression.graphical, least_classes=3),
    Estimator("weibull", "least_squares", regression.least_squares),
    Estimator("weibull", "std_dev", weibull_moments.std_dev),
    Estimator("weibull", "moments", weibull_moments.moments),
    Estimator("weibull", "energy_pattern", weibull_moments.energy_pattern),
    Estimator("weibull", "energy_trend", weibull_moments.energy_trend),
    Estimator("weibull", "lysen", weibull_moments.lysen),
    Estimator("weibull", "power_density", weibull_moments.power_density),
    Estimator("weibull", "wasp", weibull_moments.wasp),
    Estimator("modified_weibull", "least_squares", regression.modified_least_squares),
    Estimator("modified_weibull", "mle", likelihood.modified_weibull_mle),
    Estimator("inverse_weibull", "mle", likelihood.inverse_mle),
    Estimator("inverse_weibull", "least_squares", regression.inverse_least_squares),
    Estimator("rayleigh", "mle", likelihood.rayleigh_mle),
    Estimator("gamma", "mle", likelihood.gamma_mle),
    Estimator("lognormal", "mle", likelihood.lognormal_mle),
    Estimator("weibull3", "mle", flexible.weibull3_mle, least_classes=5),
    Estimator("generalized_gamma", "mle", flexible.generalized_gamma_mle, least_classes=5),
    Estimator("weibull_mixture", "mle", flexible.mixture_mle, least_classes=7),
)
