"""The map, the density and the moments of each distribution agree, and with SciPy."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import ntm_lit as nt

MEAN, SHAPE = [1, -2, 0.5], np.array([[2, 0.6, -0.3], [0.6, 1, 0.2], [-0.3, 0.2, 0.5]])
INVERTIBLE = [
    nt.Independent([stats.gamma(2), stats.Normal(mu=1, sigma=2)]),
    *(
        family(MEAN, SHAPE, *parameters, method=method)
        for method in ("ntsr", "quantile")
        for family, *parameters in [
            (nt.Normal,),
            (nt.StudentT, 7),
            (nt.Kotz, 3, 2, 0.7),
            (nt.PearsonVII, 6, 3),
            (nt.PearsonII, 1.5),
            (nt.Elliptical, stats.lognorm(0.4)),
        ]
    ),
    nt.Normal(3, 4),
    nt.StudentT(3, 4, 6),
    nt.Dirichlet([2, 0.6, 3, 1]),
    nt.Liouville([2, 0.6, 3], stats.weibull_min(2)),
    nt.LogisticNormal(MEAN[:2], SHAPE[:2, :2]),
    nt.LogisticElliptical(nt.StudentT(MEAN, SHAPE, 12)),
    *(nt.Langevin(np.arange(d) - 1.0, kappa) for d in (2, 3, 5) for kappa in (0, 4, 500)),
    *(nt.Watson(np.arange(d) - 1.0, kappa) for d in (2, 3, 5) for kappa in (-200, -1, 6)),
]
LAWS = [
    *INVERTIBLE,
    nt.SkewNormal(MEAN, SHAPE, [2, -3, 1]),
    nt.Independent(
        [stats.poisson(4), stats.Binomial(n=9, p=0.3)]
        if hasattr(stats, "Binomial")
        else [stats.poisson(4)]
    ),
]


@pytest.mark.parametrize("law", INVERTIBLE, ids=repr)
def test_the_density_is_one_over_the_jacobian(law):
    c = 0.01 + 0.98 * nt.net(40, law.cube_dim, "random", rng=0)
    x = law.transform(c)
    np.testing.assert_allclose(law.inverse(x), c, atol=1e-9)
    free = (
        law.cube_dim if isinstance(law, nt.Dirichlet | nt.LogisticElliptical) else law.dim
    )
    jacobian = nt.Parametric(lambda c: law.transform(c)[:, :free], law.cube_dim).jacobian(c)
    np.testing.assert_allclose(law.pdf(x) * jacobian, 1, rtol=1e-5)


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_both_maps_give_the_stated_moments(law):
    mean, cov = law.mean(), law.cov()
    scale = np.sqrt(np.diag(cov))
    points = nt.rep_points(law, 2**15, "sobol", randomize=True, rng=1)
    assert abs((points.mean() - mean) / scale).max() < 3e-3
    assert abs((points.cov() - cov) / scale / scale[:, None]).max() < 2e-2
    run = nt.expect(
        lambda x: (x - mean)[:, :, None] * (x - mean)[:, None], law, n=2**15, rng=2
    )
    assert np.all(abs(run.value - cov) <= 7 * run.stderr + 1e-7 * np.outer(scale, scale))


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_the_faces_of_the_cube_give_finite_points(law):
    c = np.random.default_rng(3).choice([0, 0.5, 1], (100, law.cube_dim))
    assert np.isfinite(pickle.loads(pickle.dumps(law)).transform(c)).all()


@pytest.mark.parametrize(
    "ours, theirs",
    [
        (nt.Normal(MEAN, SHAPE), stats.multivariate_normal(MEAN, SHAPE)),
        (nt.StudentT(MEAN, SHAPE, 0.7), stats.multivariate_t(MEAN, SHAPE, 0.7)),
        (nt.StudentT(MEAN, SHAPE, np.inf), stats.multivariate_t(MEAN, SHAPE, np.inf)),
        (nt.Dirichlet([0.2, 5, 1]), stats.dirichlet([0.2, 5, 1])),
        (nt.Langevin([0, 3, 4, 0], 80), stats.vonmises_fisher([0, 0.6, 0.8, 0], 80)),
    ],
)
def test_scipys_distributions_are_ours(ours, theirs):
    x = nt.rep_points(theirs, 53).points
    np.testing.assert_allclose(x, nt.rep_points(ours, 53).points, atol=1e-14)
    expected = theirs.logpdf(x.T if isinstance(ours, nt.Dirichlet) else x)
    np.testing.assert_allclose(ours.logpdf(x), expected, rtol=1e-10)


def test_on_the_line_the_map_is_the_quantile():
    c = np.array([1e-30, 1e-5, 0.3, 0.5, 0.9, 1 - 1e-12])
    np.testing.assert_allclose(
        nt.Normal(1, 4).transform(c)[:, 0], stats.norm(1, 2).ppf(c), rtol=1e-13
    )
    np.testing.assert_allclose(
        nt.StudentT(0, 1, 1).transform(c)[:, 0], stats.cauchy.ppf(c), rtol=1e-11, atol=1e-15
    )


def test_the_skew_normal_density_integrates_to_its_mean():
    law, wide = nt.SkewNormal(MEAN, SHAPE, [2, -3, 1]), nt.StudentT(MEAN, SHAPE, 5)
    run = nt.expect(lambda x: x, law, proposal=wide, atol=1e-6, rng=0)
    np.testing.assert_allclose(run.value, law.mean(), atol=3e-6)


@given(st.floats(-6, 9), st.sampled_from([2, 3, 10, 1000]))
def test_langevin_at_any_concentration(exponent, d):
    kappa = 10.0**exponent
    resultant = kappa / d
    if special.ive(d / 2, kappa) > 1e-250:
        resultant = special.ive(d / 2, kappa) / special.ive(d / 2 - 1, kappa)
    elif kappa > 0.01:
        return
    assert nt.Langevin(np.eye(d)[0], kappa).mean()[0] == pytest.approx(
        resultant, rel=1e-8, abs=1e-13
    )


@pytest.mark.parametrize("kappa", [1e6, 1e30, -1e6, -1e30])
def test_watson_is_nearly_normal_when_concentrated(kappa):
    small = nt.rep_points(nt.Watson([1, 0, 0], kappa), 10946).points[:, int(kappa > 0)]
    assert 2 * abs(kappa) * np.mean(small**2) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("alpha", [[0.001, 0.002, 0.001], [1e7, 2e7, 1e7], np.ones(300)])
def test_extreme_dirichlet(alpha):
    law = nt.Dirichlet(alpha)
    points = nt.rep_points(law, 2**13, "sobol")
    np.testing.assert_allclose(points.points.sum(axis=1), 1)
    np.testing.assert_allclose(points.mean(), law.mean(), rtol=0.02)


def test_rounding_and_wild_scales_in_a_covariance_are_accepted():
    factor = np.random.default_rng(4).normal(size=(6, 3))
    single = (factor @ factor.T).astype(np.float32)
    np.testing.assert_allclose(nt.Normal(0, single).cov(), single, atol=1e-6)
    scales = np.array([1e-12, 1, 1e12])
    for method in ("ntsr", "quantile"):
        x = nt.rep_points(
            nt.Normal(0, SHAPE * np.outer(scales, scales), method=method), 10007
        )
        np.testing.assert_allclose(x.cov() / np.outer(scales, scales), SHAPE, atol=5e-3)


def test_densities_vanish_off_the_support():
    assert nt.Dirichlet([1, 2]).pdf([[0.5, 0.6], [-0.5, 1.5], [1, 0]]).tolist() == [0, 0, 0]
    assert nt.LogisticNormal(0, 1).pdf([[0, 1], [2, 2]]).tolist() == [0, 0]
    assert nt.Liouville([1, 2], stats.expon()).pdf([-1, 3]) == 0
    assert nt.Watson([1, 0], 1).pdf([0, 0]) == 0


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: nt.Normal(0, [[1, 0.5], [0.4, 1]]), "must be symmetric"),
        (lambda: nt.Normal(0, [[1, 1.01], [1.01, 1]]), "not positive semidefinite"),
        (
            lambda: nt.Normal(0, [[1e12, 0, 0], [0, 1e-9, 2e-9], [0, 2e-9, 1e-9]]),
            "semidefinite",
        ),
        (lambda: nt.Normal(0, [[0, 1], [1, 1]]), "no variance"),
        (lambda: nt.Normal(0, -1), "no variance is negative"),
        (lambda: nt.Normal([0, 0], np.eye(3)), "must be 2 by 2"),
        (lambda: nt.Normal([0, np.nan], 1), r"mean\[1\] is NaN"),
        (lambda: nt.Normal(0, np.ones((2, 2))).pdf([0, 0]), "singular"),
        (lambda: nt.StudentT(0, 1, 0), "df must be above 0"),
        (lambda: nt.StudentT(0, 1, 1).mean(), "has no mean"),
        (lambda: nt.StudentT(0, 1, 2).cov(), "has no covariance"),
        (lambda: nt.Elliptical(0, 1, stats.pareto(1.5)).cov(), "has no covariance"),
        (lambda: nt.Elliptical(0, 1, stats.norm()), "must not be negative"),
        (lambda: nt.Kotz([0, 0], 1, 0, 1, 1), "N must be above 0"),
        (lambda: nt.PearsonVII([0, 0], 1, 1, 1), "N must be above 1"),
        (lambda: nt.PearsonII(0, 1, -1), "m must be above -1"),
        (lambda: nt.SkewNormal([0, 0], 1, [1, 2, 3]), "skewness must have 2"),
        (lambda: nt.Dirichlet([1, 0]), r"alpha\[1\] must be positive"),
        (lambda: nt.Langevin([0, 0], 1), "must not be zero"),
        (lambda: nt.Langevin([0, 1], -1), "kappa must be at least 0"),
        (lambda: nt.Independent([stats.gamma(-1)]), "out of range"),
        (lambda: nt.Independent([stats.norm([0, 1])]), "arrays as parameters"),
        (lambda: nt.Independent([stats.t(2)]).cov(), "no finite variance"),
        (lambda: nt.rep_points(nt.Box(0, np.inf), 5), "no uniform distribution"),
        (lambda: nt.rep_points(nt.Ball(3), 10**12), "GiB"),
    ],
)
def test_bad_values(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    "dist", ["normal", stats.gamma, stats.wishart(3, 1), nt.Sphere, None]
)
def test_what_is_not_a_distribution(dist):
    with pytest.raises(TypeError, match="dist"):
        nt.rep_points(dist, 5)
