"""Owen (2009)."""

import numpy as np
import pytest
from scipy import special

import ntm_lit as nt


def test_the_walking_babies():
    babies = nt.datasets.walking()
    x, y = (babies["age_months"][babies["group"] == name] for name in ("active", "none"))
    assert nt.permutation_test(x, y).pvalue == pytest.approx(98 / 924)
    with pytest.warns(UserWarning, match="too small"):
        assert nt.permutation_test(x, y, balanced=True).pvalue == pytest.approx(27 / 401)


def test_the_pumps_gain_a_thousandfold():
    failures, hours = nt.datasets.pumps().array().T
    draws = [
        (lambda x, u: special.gammaincinv(1.802 + failures, u) / (x[:, 10:] + hours), 10),
        lambda x, u: special.gammaincinv(18.12, u) / (1 + x[:, :10].sum(axis=1)),
    ]
    ours, plain = (
        nt.gibbs(
            draws, np.ones(11), kind=kind, replicates=20, vectorized=True, rng=0
        ).mean()
        for kind in ("shift-register", "random")
    )
    exact = [
        0.070266,
        0.154112,
        0.104068,
        0.123217,
        0.626426,
        0.613370,
        0.824042,
        0.824042,
        1.295215,
        1.840720,
        2.489196,
    ]
    assert np.all(abs(ours.value - exact) < 4.5 * ours.stderr + 5e-7)
    assert np.median((plain.stderr / ours.stderr) ** 2) > 1000


@pytest.mark.parametrize(
    "name, h, best",
    [
        ("phones", 13, 0.03431334),
        ("stackloss", 13, 2.932391),
        ("stars", 25, 0.836893),
        ("hbk", 40, 2.947302),
    ],
)
@pytest.mark.parametrize("seed", range(5))
def test_least_trimmed_squares(name, h, best, seed):
    data = getattr(nt.datasets, name)().array()
    fit = nt.lts(data[:, :-1], data[:, -1], rng=seed)
    assert fit.h == h and fit.objective == pytest.approx(best, rel=1e-6)
    assert np.sort((data[:, -1] - fit.coef[0] - data[:, :-1] @ fit.coef[1:]) ** 2)[
        :h
    ].sum() == pytest.approx(fit.objective)


def bias_noise(count, kind, runs):
    def correlation(x):
        a, b = np.moveaxis(x - x.mean(axis=1, keepdims=True), 2, 0)
        return (a * b).sum(axis=1) / np.sqrt((a * a).sum(axis=1) * (b * b).sum(axis=1))

    schools = nt.datasets.law_schools().array()
    options = {
        "n_resamples": count,
        "kind": kind,
        "vectorized": True,
        "method": "percentile",
    }
    found = [
        nt.bootstrap(schools, correlation, rng=seed, **options) for seed in range(runs)
    ]
    return np.var([run.bias for run in found]), np.mean(
        [run.standard_error**2 for run in found]
    ) / count


@pytest.mark.parametrize(
    "count, kind, printed",
    [
        (61**2, "balanced", 10.8),
        (61**2, "lhs", 10.7),
        (61**2, "faure", 30.0),
        (17**3, "lhs", 10.2),
        (17**3, "faure", 60.7),
    ],
)
def test_tables_1_and_2(count, kind, printed):
    ours, plain = bias_noise(count, kind, 120)
    assert abs(np.log(plain / ours / printed)) < 0.5  # both are good to about 15%
