"""Henderson, Chiera and Cooke (2000)."""

import numpy as np
import pytest
from scipy import stats

import ntm_lit as nt


@pytest.mark.parametrize(
    "target, printed, right",
    [
        (0.1, 0.11936, 0.119467),
        (0.3, 0.34208, 0.341990),
        (0.4, 0.4464, 0.446290),
        (0.5, 0.54656, 0.546599),
    ],
)
def test_the_normal_correlations(target, printed, right):
    rho = nt.Norta([stats.expon()] * 2, target).normal_corr[0, 1]
    assert abs(rho - right) < 1e-6 and abs(rho - printed) < 1.2e-4


def test_li_and_hammond():
    with pytest.warns(UserWarning, match="indefinite.*-0.0092"):
        law = nt.Norta(
            [stats.uniform()] * 3, [[1, -0.4, 0.2], [-0.4, 1, 0.8], [0.2, 0.8, 1]]
        )
    upper = np.triu_indices(3, 1)
    assert law.repaired
    assert law.normal_corr[upper] == pytest.approx(
        [-0.411819, 0.205329, 0.807291], abs=1e-6
    )
    assert law.achieved_corr[upper] == pytest.approx([-0.39609, 0.19642, 0.79354], abs=1e-5)
    assert np.corrcoef(nt.rep_points(law, 50_021).points.T) == pytest.approx(
        law.achieved_corr, abs=3e-4
    )


def test_example_1():
    law = nt.Norta([stats.expon()] * 2, 0.4, method="cholesky")
    nets = (nt.net(128, 2, "sobol", randomize="shift", rng=seed) for seed in range(1000))
    spread = np.std([law.transform(c).sum(axis=1).mean() for c in nets])
    assert 1.96 * spread / 10 == pytest.approx(0.0063, rel=0.12)


def test_example_2():
    corr = np.eye(6)
    corr[np.triu_indices(6, 1)] = [
        0.5,
        0.5,
        0.3,
        0,
        0,
        0.5,
        0,
        0.3,
        0,
        0,
        0.5,
        0.3,
        0.1,
        0.5,
        0.3,
    ]
    law = nt.Norta(
        [stats.expon(scale=mean) for mean in (10, 5, 12, 11, 5, 5)],
        np.maximum(corr, corr.T),
    )
    x = nt.rep_points(law, 2**17, "sobol", randomize=True, rng=0).points
    longest = np.max(
        [x[:, path].sum(axis=1) for path in ([0, 4], [1, 2, 4], [1, 3], [5])], axis=0
    )
    assert longest.mean() == pytest.approx(
        26.51, abs=0.02
    ) and longest.std() == pytest.approx(17.7, abs=0.1)
