"""True answers for variables with one common factor, given which they are independent."""

import numpy as np
from scipy import optimize, special, stats

from ntm_lit._core.checks import Floats


def correlations(loadings: Floats) -> Floats:
    return np.outer(loadings, loadings) + np.diag(1 - loadings**2)


def outside(
    low: float, high: float, loadings: Floats, df: float, shifts: Floats | float = 0.0
) -> float:
    """The chance that a normal or a noncentral t variable leaves its range."""
    factor = np.linspace(-10, 10, 161)
    scales = np.ones(1)
    weights = np.ones(1)
    if df < np.inf:
        ends = np.log(stats.chi2.ppf([1e-14, 1 - 1e-12], df) / df) / 2
        scales = np.exp(np.linspace(ends[0], ends[1], 80))
        weights = stats.chi2.pdf(df * scales**2, df) * scales**2
    centre = factor[:, None, None] * loadings + shifts
    own = np.sqrt(1 - loadings**2)
    exits = special.ndtr((low * scales[:, None] - centre) / own)
    exits += special.ndtr((centre - high * scales[:, None]) / own)
    with np.errstate(divide="ignore"):
        given_both = -np.expm1(np.log1p(-np.minimum(exits, 1)).sum(axis=2))
    return float(
        np.average(given_both @ weights / weights.sum(), weights=stats.norm.pdf(factor))
    )


def quantile(p: float, loadings: Floats, df: float, two_sided: bool) -> float:
    def gap(c: float) -> float:
        return np.log(outside(-c if two_sided else -np.inf, c, loadings, df) / (1 - p))

    bonferroni = stats.t.isf((1 - p) / (2 * len(loadings)), min(df, 1e9))
    return float(optimize.brentq(gap, 0 if two_sided else -9, bonferroni + 0.1, xtol=1e-9))


def truncated_mean(loadings: Floats, lower: Floats) -> Floats:
    """The means of normal variables, given that all are above their limits."""
    factor = np.linspace(-30, 30, 2401)[:, None]
    own = np.sqrt(1 - loadings**2)
    cuts = (lower - factor * loadings) / own
    log_chances = special.log_ndtr(-cuts)
    weights = special.softmax(stats.norm.logpdf(factor[:, 0]) + log_chances.sum(axis=1))
    return weights @ (
        factor * loadings + own * np.exp(stats.norm.logpdf(cuts) - log_chances)
    )
