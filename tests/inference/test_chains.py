import numpy as np
import pytest
from scipy import special, stats

import ntm_lit as nt


@pytest.mark.parametrize("kind", ["shift-register", "congruential"])
@pytest.mark.parametrize("n", [8, 100, 1000, 30_000])
@pytest.mark.parametrize("d", [1, 3, 6])
def test_every_column_is_stratified(n, d, kind):
    u = nt.cud_sequence(n, d, kind, randomize=True, rng=0)
    assert n <= len(u) < 2 * n and u.min() > 0 and u.max() < 1
    assert (np.diff(np.sort((u * len(u)).astype(int), axis=0), axis=0) == 1).all()


@pytest.mark.parametrize("kind", ["shift-register", "congruential"])
def test_overlapping_tuples_are_more_even_than_chance(kind):
    def discrepancy(u):
        return nt.l2_discrepancy(np.lib.stride_tricks.sliding_window_view(u[:, 0], 4))

    assert (
        discrepancy(nt.cud_sequence(4096, 1, kind))
        < discrepancy(nt.cud_sequence(4096, 1, "random", rng=0)) / 2
    )


def own(x, u):
    return x + 6 * u - 3, 0 * u.sum(axis=-1)


@pytest.mark.parametrize("kind", ["shift-register", "congruential", "liao", "random"])
@pytest.mark.parametrize(
    "options", [{"cov": 4}, {"proposal": stats.t(3, 3, 2)}, {"proposal": own}]
)
def test_metropolis_finds_a_gamma_mean(kind, options):
    def logpdf(x):
        return np.where(x > 0, 2 * np.log(abs(x)) - x, -np.inf)

    mean = nt.metropolis(
        logpdf, [1], 1024, kind=kind, replicates=16, vectorized=True, rng=0, **options
    ).mean()
    assert abs(mean.value[0] - 3) < 4.5 * mean.stderr[0] < 0.25


def test_vectorizing_changes_nothing():
    draws = [
        (lambda x, u: 0.5 * x[..., 2:] + special.ndtri(u), 2),
        lambda x, u: 0.3 * x[..., 0] + u,
    ]
    np.testing.assert_array_equal(
        *(
            nt.gibbs(draws, np.zeros(3), 64, vectorized=v, rng=0).samples
            for v in (False, True)
        )
    )
    walks = (
        nt.metropolis(
            lambda x: -np.sum(x**2, axis=-1), [0, 0], 64, proposal=own, vectorized=v, rng=0
        )
        for v in (False, True)
    )
    np.testing.assert_array_equal(*(walk.samples for walk in walks))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: nt.gibbs([lambda x, u: u], [0, 0]), "draw 1 coordinates"),
        (lambda: nt.gibbs([lambda x, u: np.nan], [0]), "must stay finite"),
        (lambda: nt.gibbs([lambda x, u: [u, u]], [0]), "one value for each"),
        (lambda: nt.metropolis(lambda x: -np.inf, [0]), "inside the support"),
        (lambda: nt.metropolis(lambda x: np.nan if x[0] else 0, [0]), "logpdf is nan"),
        (lambda: nt.cud_sequence(2**30), "at most"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("scale", [1e4, 1e-6])
def test_steps_of_the_wrong_size_are_reported(scale):
    with pytest.warns(RuntimeWarning, match="not mixed"):
        chains = nt.metropolis(
            lambda x: -((x[:, 0] / scale - 5) ** 2), [0], 256, vectorized=True, rng=0
        )
    assert not chains.mean().converged
