"""Independent samples, strata, clusters and pairs, against SciPy, R and closed forms."""

from collections import namedtuple
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import ntm_lit as nt

# Crampton (1947), as in R's ToothGrowth.
ACID = """4.2 11.5 7.3 5.8 6.4 10 11.2 11.2 5.2 7 16.5 16.5 15.2 17.3 22.5 17.3 13.6 14.5 18.8
    15.5 23.6 18.5 33.9 25.5 26.4 32.5 26.7 21.5 23.3 29.5"""
JUICE = """15.2 21.5 17.6 9.7 14.5 10 8.2 9.4 16.5 9.7 19.7 23.3 23.6 26.4 20 25.2 25.8 21.2
    14.5 27.3 25.5 26.4 22.4 24.5 24.8 30.9 26.4 27.3 29.4 23"""
TEETH = pd.DataFrame(
    {
        "length": np.array(f"{ACID} {JUICE}".split(), dtype=float),
        "supplement": pd.Categorical(["VC"] * 30 + ["OJ"] * 30),
        "dose": np.tile(np.repeat([0.5, 1, 2], 10), 2),
    }
)
VC = TEETH["length"][:30]
OJ = TEETH["length"][30:]


def difference(a, b, axis=-1):
    return a.mean(axis=axis) - b.mean(axis=axis)


def ratio(a, b, axis=-1):
    return a.std(axis=axis) / b.mean(axis=axis)


@pytest.mark.parametrize("statistic", [difference, ratio])
@pytest.mark.parametrize("sizes", [(30, 30), (30, 11)])
def test_independent_samples_have_scipys_bca_interval(statistic, sizes):
    samples = (OJ[: sizes[0]], VC[: sizes[1]])
    options = {"n_resamples": 10**5, "method": "bca", "vectorized": True, "rng": 0}
    ours = nt.bootstrap(samples, statistic, paired=False, **options)
    theirs = stats.bootstrap(samples, statistic, **options)
    allowed = 0.04 * theirs.standard_error  # four standard errors of SciPy's simulation
    assert ours.confidence_interval == pytest.approx(
        theirs.confidence_interval, abs=allowed
    )
    assert "independent" in repr(ours)


def test_the_default_interval_of_two_normal_means_is_welchs():
    a = 3 * stats.norm.ppf(np.arange(0.05, 1, 0.1))
    b = stats.norm.ppf(np.arange(0.02, 1, 0.04))
    ours = nt.bootstrap([a, b], difference, paired=False, vectorized=True, rng=0)
    welch = stats.ttest_ind(a, b, equal_var=False).confidence_interval()
    np.testing.assert_allclose(ours.confidence_interval, welch, rtol=0.04)


def test_pairing_by_default_is_pointed_out():
    run = partial(nt.bootstrap, statistic=difference, n_resamples=99, rng=0)
    with pytest.warns(UserWarning, match="paired=False"):
        by_default = run((OJ, VC))
    assert "as pairs" in repr(by_default)
    np.testing.assert_equal(
        by_default.distribution, run((OJ, VC), paired=True).distribution
    )
    with pytest.raises(ValueError, match="paired=False"):
        run((OJ, VC[1:]))


@pytest.mark.parametrize("kind", [None, "plain", "balanced", "sobol"])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_stratified_mean_has_its_exact_moments(kind, weighted):
    table = TEETH[3:].sample(frac=1, random_state=0)
    options = {"kind": kind, "weighted": weighted, "vectorized": True, "rng": 0}
    run = nt.bootstrap(
        table["length"], np.average, strata=table[["supplement", "dose"]], **options
    )
    cells = table.groupby(["supplement", "dose"], observed=True)["length"]
    variances = cells.size() ** 2 * cells.var(ddof=0) / (cells.size() + weighted)
    assert run.standard_error == pytest.approx(np.sqrt(variances.sum()) / 57, rel=0.03)
    assert abs(run.bias) < (1e-12 if (kind, weighted) == ("balanced", False) else 0.02)


def test_strata_agree_with_r():
    """R's boot, with 100,000 resamples, gave the error 0.887 and the interval [1.953, 5.433]."""
    is_juice = TEETH["supplement"] == "OJ"
    run = nt.bootstrap(
        (TEETH["length"], is_juice),
        lambda x, juice: np.average(x, 1, juice) - np.average(x, 1, 1 - juice),
        strata=TEETH[["supplement", "dose"]],
        method="percentile",
        vectorized=True,
        rng=0,
    )
    assert run.standard_error == pytest.approx(0.887, abs=0.01)
    assert run.confidence_interval == pytest.approx((1.953, 5.433), abs=0.05)


@pytest.mark.parametrize("vectorized", [False, True])
def test_clusters_are_resampled_as_their_totals_would_be(vectorized):
    herds = pd.DataFrame(nt.datasets.cbpp()).sample(frac=1, random_state=0)
    totals = herds.groupby("herd")[["incidence", "size"]].sum()

    def rate(cases, sizes, axis=-1):
        return cases.sum(axis=axis) / sizes.sum(axis=axis)

    columns = (herds["incidence"], herds["size"])
    ours = nt.bootstrap(
        columns, rate, clusters=herds["herd"], method="bca", vectorized=vectorized, rng=0
    )
    theirs = stats.bootstrap(
        tuple(totals.T.values), rate, paired=True, n_resamples=10**5, rng=0
    )
    assert ours.standard_error == pytest.approx(theirs.standard_error, rel=0.02)
    assert ours.confidence_interval == pytest.approx(theirs.confidence_interval, rel=0.02)


def test_a_jackknife_by_groups_sees_every_row():
    x = np.zeros(1999)
    x[::100] = 1
    options = {"method": "bca", "vectorized": True, "rng": 0}
    ours = nt.bootstrap(x + np.arange(1999) / 1e6, np.mean, **options)
    exact = stats.binomtest(20, 1999).proportion_ci(method="wilson")
    assert np.subtract(ours.confidence_interval, 0.001) == pytest.approx(exact, abs=6e-4)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"strata": "Dose"}, "'Dose', and data has the columns 'length'"),
        ({"strata": "dose", "clusters": "supplement"}, "more than one stratum"),
        ({"strata": np.arange(60)}, "nothing to resample"),
        ({"clusters": np.zeros(60)}, "number of clusters"),
        ({"clusters": [1, 2]}, "60 labels"),
        ({"clusters": [None, *range(59)]}, "missing value"),
        ({"vectorized": True}, "needs arrays"),
    ],
)
def test_bad_groupings(options, message):
    with pytest.raises(ValueError, match=message):
        nt.bootstrap(TEETH, len, raw=False, **options)


def test_own_types_reach_the_statistic():
    table = TEETH.astype({"dose": "Float32"}).assign(note=None)
    before = table.copy()

    def statistic(sample):
        assert sample.dtypes.equals(before.dtypes)
        mean = sample["length"].mean()
        sample["length"] = 0.0
        return mean

    options = {"n_resamples": 99, "rng": 0}
    expected = nt.bootstrap(TEETH["length"], np.mean, kind="plain", **options).distribution
    lengths = TEETH["length"].to_numpy()
    for data, f in [
        (table, statistic),
        (TEETH["length"], pd.Series.mean),
        (pl.DataFrame({"length": lengths}), lambda d: d["length"].mean()),
        ({"length": lengths}, lambda d: d["length"].mean()),
        (np.arange(60), lambda rows: lengths[rows].mean()),
    ]:
        run = nt.bootstrap(data, f, raw=False, kind="plain", **options)
        np.testing.assert_allclose(run.distribution, expected)
    pd.testing.assert_frame_equal(table, before)


@pytest.mark.parametrize(
    "data, statistic",
    [
        (TEETH[["length"]], lambda d: d["length"].mean()),
        (TEETH["length"], lambda d: d.median()),
        ((TEETH["length"], TEETH["dose"] > 1), lambda x, mask: x[mask].mean()),
        (np.arange(30), lambda rows: OJ.to_numpy()[rows].mean()),
        (TEETH, len),
    ],
)
def test_a_failure_on_floats_points_to_raw(data, statistic):
    with pytest.raises(TypeError, match="raw=False"):
        nt.bootstrap(data, statistic)


def test_values_are_named_and_matched():
    run = partial(nt.bootstrap, n_resamples=199, rng=0)
    shares = run(
        TEETH["supplement"][10:], lambda s: s.value_counts(normalize=True), raw=False
    )
    assert shares.to_frame()["statistic"].to_dict() == {"OJ": 0.6, "VC": 0.4}
    assert shares.standard_error == pytest.approx(np.sqrt(0.24 / 50), rel=0.15)
    assert shares.to_frame("distribution")["OJ"].min() < 0.5  # so the order did change
    Pair = namedtuple("Pair", "centre spread")
    assert run(OJ, lambda x: Pair(x.mean(), x.std())).names == ("centre", "spread")
    columns = TEETH[["dose", "length"]]
    assert run(columns, np.mean, vectorized=True).names == ("dose", "length")
    assert run(columns, lambda x: np.polyfit(*x.T, 1)).names is None


def test_the_sleep_data_in_pairs():
    first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2]
    second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]
    long = pd.Series(first + second)
    assert nt.permutation_test(long[:10], long[10:], paired=True).pvalue == 4 / 1024
    with pytest.raises(ValueError, match="one length"):
        nt.permutation_test(first, second[1:], paired=True)


def between(*samples, axis):
    """Orders the relabellings as F does, and is exact for whole numbers."""
    return sum(x.sum(axis=axis) ** 2 * (6 // x.shape[axis]) for x in samples)


SMALL = st.lists(st.integers(0, 6), min_size=2, max_size=3).map(np.array)


@given(SMALL, SMALL, SMALL, st.booleans(), st.sampled_from([1e-150, 0.1, 1e150]))
def test_three_samples_agree_with_scipy_in_any_units(x, y, z, paired, unit):
    samples = [x[:2], y[:2], z[:2]] if paired else [x, y, z]
    kind = "samples" if paired else "independent"
    theirs = stats.permutation_test(
        samples, between, permutation_type=kind, alternative="greater"
    )
    ours = nt.permutation_test(*((s + 1000) * unit for s in samples), paired=paired)
    assert ours.exact and ours.pvalue == pytest.approx(theirs.pvalue)


def test_the_default_for_several_samples_is_f():
    doses = OJ.to_numpy().reshape(3, 10)
    assert nt.permutation_test(*doses, rng=0).statistic == pytest.approx(
        stats.f_oneway(*doses)[0]
    )
    residuals = (
        doses - doses.mean(axis=0) - doses.mean(axis=1, keepdims=True) + doses.mean()
    )
    in_blocks = 10 * doses.mean(axis=1).var(ddof=1) / (np.sum(residuals**2) / 18)
    assert nt.permutation_test(*doses, paired=True, rng=0).statistic == pytest.approx(
        in_blocks
    )


def test_sampled_pairs_are_near_scipys():
    ours = nt.permutation_test(OJ[20:], VC[20:] - 2, paired=True, n_resamples=1000, rng=0)
    exact = stats.permutation_test(
        (OJ[20:], VC[20:] - 2), difference, permutation_type="samples"
    )
    assert not ours.exact and ours.pvalue == pytest.approx(exact.pvalue, abs=0.08)


def test_pairs_by_position_and_pairs_that_have_lost_subjects():
    options = {"paired": True, "raw": False, "n_resamples": 99, "rng": 0}
    assert nt.bootstrap(
        (OJ, VC), lambda a, b: (a - b).mean(), **options
    ).statistic == pytest.approx(3.7)
    with pytest.raises(ValueError, match="cannot be paired"):
        nt.permutation_test(OJ[1:], OJ[:-1], paired=True)


def test_strata_as_pandas_would_take_them():
    run = partial(nt.bootstrap, statistic=np.mean, n_resamples=99, rng=0)
    cells = ["supplement", "dose"]
    expected = run(TEETH["length"], strata=TEETH[cells]).distribution
    as_series = run(TEETH["length"], strata=[TEETH[name] for name in cells])
    as_levels = run(TEETH.set_index(cells)["length"], strata=cells)
    np.testing.assert_equal(
        [as_series.distribution, as_levels.distribution], [expected] * 2
    )
