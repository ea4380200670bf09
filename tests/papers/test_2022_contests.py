"""Yang, He and Fang (2022): the tables that rest on random draws, by their size and ranking."""

import numpy as np
import pytest
from scipy import stats

import ntm_lit as nt

U3 = np.array(
    [[0.6849, 0.8635, 0.9878], [0.9878, 0.1841, 0.3504], [0.9100, 0.7210, 0.0060]]
)
LAWS = {
    "Kotz": nt.Kotz(0, U3.T @ U3 * 18 / 7, 3, 3, 1),
    "skew": nt.SkewNormal(0, U3.T @ U3, [2, 3, 1]),
}


def quantizer(law, k):
    return nt.mse_points(law, k, method="kmeans++", n_train=2**16, rtol=1e-5, rng=0)


def size(errors):
    return np.sqrt(np.mean(np.square(errors)))


def test_tables_3_and_4_the_lattice_leads_on_the_disk():
    turns = stats.special_ortho_group.rvs(2, 100, 0)
    centers, radii = np.array([(0.2604, 0.1034), (0.2515, -0.6134)]) @ turns, (0.65, 0.55)
    lattice, cells = (
        size(
            [
                nt.circle_overlap(centers, radii, points=make(nt.Ball(2), k).points)
                - 1.7881632
                for k in (233, 377, 610, 987)
            ]
        )
        for make in (nt.rep_points, quantizer)
    )
    assert lattice < cells and 1 / 3 < cells / size([0.0758, 0.0201, 0.0298, 0.0089]) < 3


def test_tables_5_and_6_it_is_close_on_the_sphere():
    normals = nt.rep_points(nt.Sphere(3), 100, "random", rng=0).points
    lattice, cells = (
        size(
            [
                4
                * np.pi
                * (
                    np.mean(abs(make(nt.Sphere(3), k).points @ normals.T) <= 0.1, axis=0)
                    - 0.1
                )
                for k in (597, 828, 1220)
            ]
        )
        for make in (nt.rep_points, quantizer)
    )
    assert 0.5 < lattice / cells < 2 and 0.5 < cells / size([0.0779, 0.0030, 0.0206]) < 2


@pytest.mark.parametrize(
    "name, k, direct, resampled",
    [
        ("Kotz", 35, 0.143330, 0.253164),
        ("Kotz", 101, 0.074556, 0.099135),
        ("skew", 31, 0.139317, 0.203242),
        ("skew", 307, 0.033554, 0.036394),
    ],
)
def test_tables_7_to_14(name, k, direct, resampled):
    law = LAWS[name]
    lattice = nt.rep_points(
        law, k, h=nt.generating_vector(k, law.cube_dim, "table" if k > 31 else "cbc")
    )
    kinds = nt.rep_points(law, k, "random", rng=0), lattice, quantizer(law, k)
    plain, boot = [], []
    for points in kinds:
        draws = points.resample((2000, k), rng=0)
        centred = draws - draws.mean(axis=1, keepdims=True)
        for found, mean, cov in (
            (plain, points.mean(), points.cov()),
            (boot, draws.mean(axis=(0, 1)), np.mean(centred.mT @ centred, axis=0) / k),
        ):
            found.append(
                [np.linalg.norm(mean - law.mean()), np.linalg.norm(cov - law.cov())]
            )
    assert (plain[2][1], boot[2][1]) == pytest.approx((direct, resampled), rel=0.2)
    assert np.argmin(plain, axis=0).tolist() == [2, 2] and np.argmin(boot, axis=0).min() > 0
