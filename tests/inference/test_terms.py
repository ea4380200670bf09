"""Categories, standard errors, tests and predictions of the linear fits."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import ntm_lit as nt

HERDS = pd.DataFrame(nt.datasets.cbpp()).astype(int)
FLOWERS = pd.DataFrame(nt.datasets.iris())
RELEASE = Path(__file__).parents[1] / "promises" / "releases" / "40c8f64"


def fit_herds(x, **options):
    columns = HERDS["incidence"], HERDS["herd"]
    return nt.fit_glmm(
        x, *columns, trials=HERDS["size"], family="binomial", rng=0, **options
    )


def test_the_herds_agree_with_lme4():
    """The figures are those of R's glmer, with 25 points of adaptive quadrature."""
    fit = fit_herds(HERDS[["period"]].astype("category"))
    table = fit.to_frame()
    assert list(table.index) == ["intercept", "period[2]", "period[3]", "period[4]"]
    np.testing.assert_allclose(
        table["estimate"], [-1.39922, -0.99141, -1.12781, -1.57948], 1e-4
    )
    np.testing.assert_allclose(
        table["p-value"], [2.0715e-9, 1.2302e-3, 5.5765e-4, 2.2087e-4], 5e-3
    )
    periods = {"period": [1, 2, 3, 4]}
    np.testing.assert_allclose(
        fit.predict(periods), [0.19794, 0.08389, 0.073985, 0.048397], 1e-4
    )
    np.testing.assert_allclose(
        fit.predict(periods, [7] * 4), [0.37616, 0.18283, 0.16332, 0.11053], 1e-4
    )
    with pytest.raises(ValueError, match="only the categories 1, 2, 3, 4"):
        fit.predict({"period": [5]})
    with pytest.raises(ValueError, match="groups has '7'"):
        fit.predict(periods, ["7"] * 4)


def test_the_level_of_the_intervals():
    narrow = fit_herds(None, confidence_level=0.5)
    ratio = np.ptp(fit_herds(None).interval) / np.ptp(narrow.interval)
    assert ratio == pytest.approx(stats.t.ppf(0.975, 14) / stats.t.ppf(0.75, 14))


def test_predictions_with_random_slopes_and_an_offset():
    x = HERDS[["period", "size"]]
    fit = nt.fit_glmm(
        x, HERDS["incidence"], HERDS["herd"], family="poisson", slopes=x["period"], rng=0
    )
    level, trend = fit.to_frame("groups").loc[3, ["intercept", "period"]]
    by_hand = 5 * np.exp(fit.coef @ [1, 2, 10] + level + 2 * trend)
    new = {"size": [10], "period": [2]}
    assert fit.predict(new, [3], offset=np.log(5)) == pytest.approx(by_hand)
    with pytest.raises(ValueError, match="needs slopes"):
        fit.predict([[2, 10]], [3])


SPECIES = FLOWERS["species"].tolist()
LENGTHS = FLOWERS["petal_length"].tolist()


@pytest.mark.parametrize(
    "x",
    [
        FLOWERS[["species", "petal_length"]],
        FLOWERS[["species", "petal_length"]].to_numpy(),
        list(zip(SPECIES, LENGTHS, strict=True)),
        {"s": pd.Categorical(SPECIES, ["none", *sorted(set(SPECIES))]), "p": LENGTHS},
        {"s": pd.Categorical(np.repeat([95, 96, 97], 50)), "p": LENGTHS},
        {"s": np.repeat(["95", "96", "97"], 50), "p": LENGTHS},
        pl.DataFrame({"s": SPECIES, "p": LENGTHS}),
        pl.DataFrame({"s": pl.Series(SPECIES, dtype=pl.Categorical), "p": LENGTHS}),
        pl.DataFrame(
            {"s": pl.Series(SPECIES, dtype=pl.Enum(sorted(set(SPECIES)))), "p": LENGTHS}
        ),
    ],
)
def test_categories_become_indicators(x):
    y = FLOWERS["petal_width"]
    fit = nt.lts(x, y, n_starts=64, rng=0)
    design = np.column_stack(
        [np.ones(150), np.arange(150)[:, None] // 50 == [1, 2], LENGTHS]
    )
    kept = ~fit.outliers
    np.testing.assert_allclose(
        fit.reweighted_coef, np.linalg.lstsq(design[kept], y[kept])[0]
    )
    np.testing.assert_allclose(fit.predict(x), design @ fit.reweighted_coef)
    np.testing.assert_allclose(fit.predict(x, reweighted=False), y - fit.residuals)


def test_text_that_is_not_a_category():
    y = FLOWERS["petal_width"]
    spelt = FLOWERS[["petal_length"]].astype(str)
    with pytest.warns(UserWarning, match="fitted as numbers"):
        assert len(nt.lts(spelt, y, n_starts=8).coef) == 2
    spelt.iloc[4, 0] = "?"
    with pytest.raises(
        ValueError, match=r"'\?' in column 'petal_length', at the row labelled 4"
    ):
        nt.lts(spelt, y)
    with pytest.raises(ValueError, match="'name' of x has 150 categories"):
        nt.lts({"name": [f"plant {k}" for k in range(150)]}, y)


def test_the_stack_loss_beside_robustbase():
    """R's ltsReg keeps the same rows, and reports the errors of least squares on them."""
    *x, y = nt.datasets.stackloss().array().T
    fit = nt.lts(np.transpose(x), y, rng=0)
    np.testing.assert_allclose(
        fit.reweighted_coef, [-37.65246, 0.797686, 0.577340, -0.0670602], 1e-5
    )
    ratios = fit.stderr / [4.732051, 0.06743906, 0.1659689, 0.06160314]
    assert np.ptp(ratios) < 1e-5 and 1.09 < ratios[0] < 1.2


def test_the_errors_of_lts_are_the_spread_of_its_estimates():
    rng = np.random.default_rng(0)
    x = rng.normal(size=200)
    fits = [
        nt.lts(x, rng.normal(size=200), n_starts=16, rng=rng, workers=1) for _ in range(600)
    ]
    spread = np.sqrt(np.mean([(fit.reweighted_coef / fit.stderr) ** 2 for fit in fits]))
    assert spread == pytest.approx(1, abs=0.07)


def test_released_fits_predict():
    trimmed = pickle.loads((RELEASE / "TrimmedFit.pickle").read_bytes())
    ones = np.ones((1, len(trimmed.coef) - 1))
    assert trimmed.predict(ones) == pytest.approx(trimmed.reweighted_coef.sum())
    mixed = pickle.loads((RELEASE / "MixedFit.pickle").read_bytes())
    x = np.ones((1, len(mixed.coef) - 1)) if len(mixed.coef) > 1 else None
    assert mixed.predict(x, linear=True) == pytest.approx(mixed.coef.sum())
    with pytest.raises(ValueError, match="linear=True"):
        mixed.predict(x)
