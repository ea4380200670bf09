"""Yang, He and Fang (2022): the QMC columns, to the printed digits."""

import numpy as np
import pytest

import ntm_lit as nt

U1 = np.array(
    [[0.8147, 0.9134, 0.2785], [0.9058, 0.6324, 0.5469], [0.1270, 0.0975, 0.9575]]
)
U2 = np.array(
    [[0.4393, 0.4706, 0.6357], [0.5778, 0.4499, 0.7960], [0.8024, 0.4614, 0.8750]]
)


def biases(law, k):
    points = nt.rep_points(law, k, h=nt.generating_vector(k, law.cube_dim, "table"))
    return np.linalg.norm(points.mean() - law.mean()), np.linalg.norm(
        points.cov() - law.cov()
    )


@pytest.mark.parametrize(
    "k, printed",
    [(35, (0.014331, 0.165903)), (418, (0.001293, 0.001864)), (3237, (0.000823, 0.001395))],
)
def test_table_7(k, printed):
    assert biases(nt.Kotz(0, U2.T @ U2 * 18 / 7, 3, 3, 1), k) == pytest.approx(
        printed, abs=6e-7
    )


@pytest.mark.parametrize(
    "k, printed", [(307, (0.019381, 0.031647)), (2129, (0.001252, 0.008862))]
)
def test_table_9(k, printed):
    assert biases(nt.SkewNormal(0, U1.T @ U1, [2, 3, 1]), k) == pytest.approx(
        printed, abs=6e-7
    )
