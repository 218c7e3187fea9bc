import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from windstore.stats.distributions.gamma import Gamma, GeneralizedGamma
from windstore.stats.distributions.inverse_weibull import InverseWeibull
from windstore.stats.distributions.lognormal import Lognormal
from windstore.stats.distributions.mixture import WeibullMixture
from windstore.stats.distributions.modified_weibull import ModifiedWeibull
from windstore.stats.distributions.registry import FAMILIES, rebuild
from windstore.stats.distributions.weibull import Rayleigh, Weibull, Weibull3

IN_SCIPY = [
    (Weibull(1.8, 7.0), stats.weibull_min(1.8, scale=7)),
    (Weibull3(1.6, 6.0, 0.8), stats.weibull_min(1.6, 0.8, 6)),
    (Rayleigh(7.0), stats.rayleigh(scale=7 / 2**0.5)),
    (ModifiedWeibull(7**-1.8, 1.8, 0.0), stats.weibull_min(1.8, scale=7)),
    (InverseWeibull(4.5, 5.0), stats.invweibull(4.5, scale=5)),
    (Gamma(2.5, 3.0), stats.gamma(2.5, scale=3)),
    (Lognormal(0.6, 5.0), stats.lognorm(0.6, scale=5)),
    (GeneralizedGamma(1.4, 6.0, 1.5), stats.gengamma(1.5, 1.4, scale=6)),
    (GeneralizedGamma(3.0, 9.0, 0.4), stats.gengamma(0.4, 3, scale=9)),
]
MIXTURE = WeibullMixture(0.3, 2.5, 3.0, 3.0, 10.0)
ALL = [
    *(ours for ours, _ in IN_SCIPY),
    MIXTURE,
    ModifiedWeibull(0.165, 1.173, 0.021),
    ModifiedWeibull(0.116, 0.765, 0.423),
    Weibull(2.0, 4.0, cutoff=1.3),
    Weibull3(1.6, 6.0, 0.8, cutoff=1.3),
    Weibull3(1.6, 6.0, 0.8, cutoff=0.3),
    GeneralizedGamma(1.4, 6.0, 1.5, cutoff=1.3),
    replace(MIXTURE, cutoff=1.3),
]
SPEEDS = np.array([-1, 0, 0.5, 2, 7, 15, 30])
SHARES = np.array([0.001, 0.25, 0.5, 0.999])


@pytest.mark.parametrize(("ours", "theirs"), IN_SCIPY, ids=lambda d: getattr(d, "name", ""))
def test_agrees_with_scipy(ours, theirs):
    assert ours.pdf(SPEEDS) == approx(theirs.pdf(SPEEDS))
    assert ours.cdf(SPEEDS) == approx(theirs.cdf(SPEEDS))
    assert ours.sf(SPEEDS) == approx(theirs.sf(SPEEDS))
    assert ours.quantile(SHARES) == approx(theirs.ppf(SHARES))
    assert ours.mean() == approx(theirs.mean())
    assert ours.power_density() == approx(0.6125 * theirs.moment(3))


@pytest.mark.parametrize("fitted", ALL, ids=lambda d: d.name)
def test_cdf_and_moments_are_integrals_of_the_pdf(fitted):
    def integral(order, top=np.inf):
        return integrate.quad(lambda v: v**order * fitted.pdf(v), fitted.quantile(0.0), top)[0]

    assert integral(0) == approx(1)
    assert fitted.cdf(6.0) == approx(integral(0, 6))
    assert fitted.mean(calm_share=0.2) == approx(0.8 * integral(1))
    assert fitted.power_density(calm_share=0.2, air_density=1.1) == approx(0.8 * 0.55 * integral(3))


@pytest.mark.parametrize("fitted", ALL, ids=lambda d: d.name)
def test_quantile_inverts_cdf(fitted):
    assert fitted.cdf(fitted.quantile(SHARES)) == approx(SHARES)
    assert fitted.quantile(1.0) == np.inf


def test_every_family_is_rebuilt_from_its_stored_parameters():
    assert [rebuild(fitted.name, json.dumps(fitted.params)) for fitted in ALL] == ALL
    assert {fitted.name for fitted in ALL} == set(FAMILIES)


def test_a_cutoff_conditions_on_the_speed_being_above_it():
    assert Weibull(2.0, 4.0, cutoff=2.0).sf(np.array([1.0, 2, 4])) == approx([1, 1, np.exp(0.25 - 1)])


def test_the_inverse_weibull_has_no_moment_from_its_shape_up():
    heavy = InverseWeibull(np.array([0.9, 1.0, 2.0, 3.0, 3.1]), np.ones(5))
    assert np.isnan(heavy.mean()).tolist() == [True, True, False, False, False]
    assert np.isnan(heavy.power_density()).tolist() == [True, True, True, True, False]
