"""Weights, tables, names and predictions in the nonlinear fits."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import optimize, stats

import ntm_lit as nt

CELLS = pd.DataFrame(nt.datasets.puromycin())
CONC = CELLS["conc"]
RATE = CELLS["rate"]
BOUNDS = {"half": (0, 5), "top": (0, 1000)}
SD = np.sqrt(RATE.to_numpy())
SERIAL = np.outer(SD, SD) * 0.5 ** abs(np.subtract.outer(range(23), range(23)))


def saturation(x, top, half):
    return top * x / (half + x)


@pytest.mark.parametrize("sigma", [SD, SERIAL, 7.0])
@pytest.mark.parametrize("absolute", [False, True])
def test_sigma_is_curve_fits(sigma, absolute):
    options = {"sigma": sigma, "absolute_sigma": absolute}
    fit = nt.fit_regression(saturation, CONC, RATE, BOUNDS, rng=0, **options)
    best, cov = optimize.curve_fit(
        saturation, CONC, RATE, [200, 0.1], ftol=1e-14, **options
    )
    np.testing.assert_allclose(fit.x, best, 1e-5)
    np.testing.assert_allclose(fit.cov, cov, 1e-4)
    np.testing.assert_allclose(fit.residuals, RATE - saturation(CONC, *fit.x))
    assert fit.names == ("top", "half")


@pytest.mark.parametrize(
    "options, message",
    [
        ({"sigma": SD[1:]}, "23 standard deviations"),
        ({"sigma": SD - SD[4]}, "must be positive"),
        ({"sigma": np.ones((23, 23))}, "positive definite"),
        ({"sigma": SERIAL, "loss": "huber"}, "only to loss='squares'"),
    ],
)
def test_bad_sigma(options, message):
    with pytest.raises(ValueError, match=message):
        nt.fit_regression(saturation, CONC, RATE, BOUNDS, **options)


@pytest.mark.parametrize(
    "model, x",
    [
        (saturation, CONC),
        (lambda x, theta: saturation(x, theta[1], theta[0]), CONC),
        (lambda x, theta: saturation(x, theta["top"], theta["half"]), CONC),
        (lambda x, power=1, top=0, half=0: saturation(x**power, top, half), CONC),
        (lambda x, **named: saturation(x, **named), CONC),
        (lambda x, top, half: saturation(x[:, 0], top, half), CELLS[["conc", "rate"]]),
        (lambda x, top, half: saturation(x.conc, top, half), CELLS.assign(note=None)),
        (lambda x, top, half: saturation(x["conc"], top, half), {"conc": CONC.tolist()}),
    ],
)
def test_every_way_to_name_parameters_and_columns(model, x):
    fit = nt.fit_regression(model, x, RATE, BOUNDS, rng=0)
    best, _ = optimize.curve_fit(saturation, CONC, RATE, [200, 0.1], ftol=1e-14)
    np.testing.assert_allclose(fit.to_frame().loc[["top", "half"], "estimate"], best, 1e-5)
    new = CELLS[["rate", "conc"]][:3]
    np.testing.assert_allclose(fit.predict(new), saturation(CONC[:3], *best), 1e-5)


def test_faults_of_a_model_on_a_table():
    def fit(model, x, bounds=BOUNDS):
        nt.fit_regression(model, x, RATE, bounds)

    with pytest.raises(ValueError, match="'K'.*'top', 'half'"):
        fit(saturation, CONC, {"top": (0, 9), "K": (0, 9)})
    with pytest.raises(ValueError, match="'Conc'"):
        fit(lambda x, top, half: top * x["Conc"], CELLS[["conc"]])
    with pytest.raises(ValueError, match="column 'conc', at the row labelled 2.*dropna"):
        fit(
            lambda x, top, half: top * x["conc"],
            CELLS.assign(conc=CONC.mask(CONC.index == 2)),
        )


def test_a_model_cannot_change_the_callers_table():
    def vandal(table, top, half):
        table["rate"] = 0.0
        return saturation(table["conc"], top, half)

    table = CELLS.copy()
    nt.fit_regression(vandal, table, RATE, BOUNDS, rng=0).predict(table)
    pd.testing.assert_frame_equal(table, CELLS)


def test_a_fit_pickles_with_its_model_or_without():
    kept = nt.fit_regression(
        np.polynomial.polynomial.polyval, CONC, RATE, [(0, 999)] * 2, rng=0
    )
    line = np.polyfit(CONC, RATE, 1)
    assert pickle.loads(pickle.dumps(kept)).predict(2) == pytest.approx(np.polyval(line, 2))
    lost = pickle.loads(
        pickle.dumps(nt.fit_regression(lambda x, a: a, CONC, RATE, [(0, 999)]))
    )
    assert isinstance(lost, optimize.OptimizeResult) and lost.names == ("a",)
    assert lost.x == pytest.approx(RATE.mean())
    with pytest.raises(ValueError, match="without its model"):
        lost.predict(CONC)


def test_a_likelihood_takes_names_and_tables():
    by_name = nt.fit_mle(
        stats.norm.logpdf, RATE, {"scale": (1, 99), "loc": (0, 999)}, rng=0
    )
    on_table = nt.fit_mle(
        lambda table, loc, scale: stats.norm.logpdf(table["rate"], loc, scale),
        CELLS,
        [(0, 999), (1, 99)],
        rng=0,
    )
    for fit in (by_name, on_table):
        expected = {"loc": RATE.mean(), "scale": RATE.std(ddof=0)}
        assert fit.to_frame()["estimate"].to_dict() == pytest.approx(expected, rel=1e-5)


def test_a_sum_of_pandas_cannot_hide_a_missing_value():
    def loglik(x, mean, sd):
        return -len(x) * np.log(sd) - (((x - mean) / sd) ** 2).sum() / 2

    spoilt = CELLS.assign(rate=RATE.mask(RATE.index == 5))
    for data, f in (
        (spoilt["rate"], loglik),
        (spoilt, lambda t, a, b: loglik(t["rate"], a, b)),
    ):
        with pytest.raises(ValueError, match="'rate', at the row labelled 5"):
            nt.fit_mle(f, data, [(0, 999), (1, 99)])


def test_predictions_are_matched_by_their_index():
    fit = nt.fit_regression(
        lambda t, top, half: saturation(t["conc"].sort_values(), top, half),
        CELLS,
        RATE,
        BOUNDS,
        rng=0,
    )
    best, _ = optimize.curve_fit(saturation, CONC, RATE, [200, 0.1], ftol=1e-14)
    np.testing.assert_allclose(fit.x, best, 1e-5)


def test_a_model_with_two_meanings_is_pointed_out():
    with pytest.warns(UserWarning, match="raw=False"):
        nt.fit_regression(lambda x, a: a * x / x.std(), CONC, RATE, [(0, 999)], rng=0)


@pytest.mark.parametrize("library", [pd, pl])
def test_new_data_take_the_form_of_the_old(library):
    states = ["untreated", "treated"]
    if library is pd:
        table = CELLS[["state", "conc"]].astype({"state": pd.CategoricalDtype(states)})
    else:
        state = pl.Series(CELLS["state"].tolist(), dtype=pl.Enum(states))
        table = pl.DataFrame({"state": state, "conc": CONC.tolist()})

    def model(t, a, b):
        codes = t["state"].cat.codes if library is pd else t["state"].to_physical()
        return a * np.asarray(codes) + b * np.asarray(t["conc"], dtype=float)

    fit = nt.fit_regression(model, table, RATE.to_numpy(), [(0, 999)] * 2, rng=0)
    for new in (
        {"conc": 0.5, "state": "treated"},
        pd.Series({"conc": 0.5, "state": "treated"}),
        pd.DataFrame({"conc": [0.5], "state": pd.Categorical(["treated"])}),
        np.array([["treated", 0.5]], dtype=object),
    ):
        assert fit.predict(new).tolist() == pytest.approx([fit.x @ [1, 0.5]])
    with pytest.raises(ValueError, match="lacks 'state'"):
        fit.predict({"conc": [1]})
