import numpy as np
import pytest
from scipy.spatial import ConvexHull, KDTree, Voronoi

import ntm_lit as nt


def exact_in_the_cube(x):
    """Mirror images in the faces put every candidate at a vertex of the Voronoi diagram."""
    s = x.shape[1]
    mirrors = [
        np.where(np.arange(s) == j, 2 * face - x, x) for j in range(s) for face in (0, 1)
    ]
    vertices = Voronoi(np.vstack([x, *mirrors])).vertices
    return KDTree(x).query(vertices[abs(vertices - 0.5).max(axis=1) < 0.5 + 1e-9])[0].max()


@pytest.mark.parametrize("kind", ["random", "glp", "halton"])
@pytest.mark.parametrize("n, s", [(7, 2), (300, 2), (100, 3), (60, 4)])
def test_the_cube(n, s, kind):
    x = nt.net(n, s, kind, rng=n)
    assert nt.dispersion(x) == pytest.approx(exact_in_the_cube(x), rel=1e-6)


@pytest.mark.parametrize("kind", ["random", "glp"])
@pytest.mark.parametrize("d", [3, 4])
def test_the_sphere(d, kind):
    x = nt.rep_points(nt.Sphere(d), 200, kind, rng=0).points
    cosine = -ConvexHull(x).equations[:, -1].max()
    assert nt.dispersion(x, nt.Sphere(d)) == pytest.approx(
        np.sqrt(2 - 2 * cosine), rel=1e-6
    )


def test_the_line_and_the_simplex():
    assert nt.dispersion([0.1, 0.2, 0.9]) == pytest.approx(0.35)
    assert nt.dispersion(np.eye(3), nt.Simplex(3)) == pytest.approx(np.sqrt(2 / 3))


def test_an_unbounded_domain_is_refused():
    with pytest.raises(ValueError, match="unbounded"):
        nt.dispersion([[1.0]], nt.Box(0, np.inf))
