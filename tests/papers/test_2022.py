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


TABLE_3 = {
    34: [0.00327604, 0.04487344, 0.12262137, 0.10177038, 0.03256731],
    89: [0.04759575, 0.01534215, 0.04267998, 0.05707419, 0.01207529],
    144: [0.03779053, 0.03589012, 0.04164491, 0.0073127, 0.04283395],
    233: [0.01239705, 0.01632071, 0.0229182, 0.05457907, 0.00837681],
    377: [0.0015604, 0.00712923, 0.00326144, 0.00239383, 0.02846067],
    610: [0.00569964, 0.00481038, 0.01901243, 0.00123266, 0.00408966],
    987: [0.00543032, 0.00611608, 0.01246768, 0.00804213, 0.00888226],
    1597: [0.0070806, 2.464e-05, 0.00044334, 0.00046041, 0.00197413],
    2584: [0.00280289, 0.00132646, 0.00104271, 0.00329166, 0.00633787],
    4181: [0.00067984, 0.00067359, 0.00102771, 0.00079537, 0.00134011],
}
TABLE_5 = {
    185: [0.05094475, 0.03396316, 0.22076056],
    266: [0.06141459, 0.12282919, 0.08975979],
    418: [0.08718295, 0.05411356, 0.12927128],
    597: [0.00315738, 0.00631476, 0.01157706],
    828: [0.02428284, 0.0273182, 0.01821213],
    1220: [0.02060061, 0.05150152, 0.05150152],
    1626: [0.00231852, 0.06491852, 0.00695556],
    2440: [0.0103003, 0.04635137, 0.0103003],
    3237: [0.01999284, 0.00271747, 0.00601726],
    4044: [0.00372889, 0.00807927, 0.00186445],
    5037: [0.00212059, 0.00573807, 0.00137215],
    6066: [0.00890791, 0.00538618, 0.01263681],
}
CIRCLES = [
    ([(0.1093, 0.1109), (-0.7773, 0.0696)], (0.75, 0.75), 2.3067186),
    ([(-0.4565, 0.0605), (-0.1206, 0.1656)], (0.85, 0.95), 2.6320674),
    ([(-1.0248, -0.4244), (0.3796, 0.9042)], (0.55, 0.85), 1.2633754),
    ([(1.0942, -0.2511), (0.3349, -0.0812)], (0.95, 0.65), 1.4690259),
    ([(0.2604, 0.1034), (0.2515, -0.6134)], (0.65, 0.55), 1.7881632),
]


@pytest.mark.parametrize("case", range(5))
def test_tables_2_and_3(case):
    centers, radii, area = CIRCLES[case]
    assert nt.circle_overlap(centers, radii) == pytest.approx(area, abs=1e-7)
    for k, printed in TABLE_3.items():
        points = nt.rep_points(nt.Ball(2), k, h=nt.generating_vector(k, 2, "table"))
        # The printed centres are rounded, which moves the exact area by up to 1e-4.
        assert abs(
            nt.circle_overlap(centers, radii, points=points) - area
        ) == pytest.approx(printed[case], abs=1e-4)


@pytest.mark.parametrize("k", TABLE_5)
def test_table_5(k):
    points = nt.Sphere(3).transform(nt.glp(k, nt.generating_vector(k, 3, "table")[:2]))
    errors = [
        abs(nt.belt_area(h, points=points) - 4 * np.pi * h) for h in (0.05, 0.1, 0.15)
    ]
    assert errors == pytest.approx(TABLE_5[k], abs=6e-9)
