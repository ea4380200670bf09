"""What every domain promises."""

import math
import pickle

import numpy as np
import pytest
from scipy import stats

import ntm_lit as nt

DOMAINS = [
    nt.Box([-1, 2], [3, 5]),
    *(nt.Sphere(d) for d in (2, 3, 4, 5, 8, 31)),
    *(nt.Sphere(d, method="polar") for d in (2, 3, 6)),
    *(nt.Ball(d) for d in (1, 2, 3, 6)),
    nt.Ball(5, method="polar"),
    *(nt.OrderedSimplex(d) for d in (1, 4)),
    *(nt.Simplex(d) for d in (2, 5)),
    nt.Simplex(4, lower=0.1),
    nt.Simplex(4, upper=0.3),
    nt.Simplex(5, lower=[0, 0.1, 0, 0.05, 0], upper=[0.5, 0.4, 0.01, 0.3, 0.6]),
    *(nt.Stiefel(p, q) for p, q in [(2, 2), (3, 1), (3, 2), (3, 3), (5, 3), (4, 4)]),
]
every_domain = pytest.mark.parametrize("domain", DOMAINS, ids=repr)


@every_domain
def test_the_inverse_undoes_the_map(domain):
    c = nt.net(500, domain.cube_dim, "random", rng=0)
    c.flags.writeable = False
    x = pickle.loads(pickle.dumps(domain)).transform(c)
    assert x.shape == (500, domain.dim) and domain.contains(x).all()
    assert not domain.contains(x + 7).any()
    np.testing.assert_allclose(domain.inverse(x), c, atol=1e-9)


@every_domain
def test_the_faces_of_the_cube_map_into_the_domain(domain):
    c = np.random.default_rng(1).choice([0, 0.5, 1], (200, domain.cube_dim))
    x = domain.transform(c)
    assert domain.contains(x).all()
    if not (isinstance(domain, nt.Stiefel) and domain.p == domain.q):  # it has a seam
        np.testing.assert_allclose(domain.transform(domain.inverse(x)), x, atol=1e-7)


@pytest.mark.parametrize(
    "domain", [d for d in DOMAINS if not isinstance(d, nt.Stiefel)], ids=repr
)
def test_the_jacobian_is_the_volume_everywhere(domain):
    """That is what it means to preserve uniformity."""
    c = 0.02 + 0.96 * nt.net(50, domain.cube_dim, "random", rng=2)
    jacobian = nt.Parametric(domain.transform, domain.cube_dim).jacobian(c)
    np.testing.assert_allclose(jacobian, domain.volume, rtol=1e-5)


@every_domain
def test_bad_points_are_refused(domain):
    with pytest.raises(ValueError, match="unit cube"):
        domain.transform(np.full((1, domain.cube_dim), 1.5))
    with pytest.raises(ValueError, match="shape"):
        domain.transform(np.zeros((2, domain.cube_dim + 1)))
    with pytest.raises(ValueError, match="row 0 of x.*outside"):
        domain.inverse(np.full((1, domain.dim), 9))


def test_the_conventions_of_the_tables():
    c1, c2, c3 = (c := nt.net(35, 3)).T
    turn2, turn3 = np.exp(2j * np.pi * c2), np.exp(2j * np.pi * c3)
    disk = nt.Ball(2).transform(c[:, :2]) @ [1, 1j]
    np.testing.assert_allclose(disk, np.sqrt(c2) * np.exp(2j * np.pi * c1))
    np.testing.assert_allclose(
        nt.Sphere(3).transform(c[:, :2])[:, 0], 1 - 2 * c1, atol=1e-15
    )
    pairs = nt.Sphere(4).transform(c).view(complex)
    np.testing.assert_allclose(pairs.T, [np.sqrt(c1) * turn2, np.sqrt(1 - c1) * turn3])


def test_the_sphere_on_the_line_is_two_points():
    assert nt.Sphere(1).transform([0.2, 0.7]).ravel().tolist() == [-1, 1]
    assert nt.integrate(np.exp, nt.Sphere(1), n=10, randomize=False).value == pytest.approx(
        2 * math.cosh(1)
    )


@pytest.mark.parametrize("method", ["chain", "normal"])
@pytest.mark.parametrize("p, q", [(2, 2), (3, 3), (4, 2), (5, 4)])
def test_frames_are_as_uniform_as_scipys(p, q, method):
    frames, rng = nt.Stiefel(p, q, method=method), np.random.default_rng(3)
    ours = frames.transform(rng.random((4000, frames.cube_dim)))
    theirs = stats.ortho_group.rvs(p, 4000, random_state=rng)[:, :, :q].reshape(4000, -1)
    form = rng.normal(size=(p * q, p * q))
    for statistic in (lambda u: u @ form[0], lambda u: np.sum(u @ form * u, axis=1)):
        assert stats.ks_2samp(statistic(ours), statistic(theirs)).pvalue > 1e-4
    assert frames.cube_dim == p * q - (method == "chain") * q * (q + 1) // 2
    assert frames.contains(ours.reshape(-1, p, q)).all()


def test_a_long_array_is_mapped_like_its_pieces():
    c = nt.net(300_007, 4)
    whole = nt.Sphere(5).transform(c)
    np.testing.assert_array_equal(whole[-999:], nt.Sphere(5).transform(c[-999:]))


def test_infinite_boxes():
    box, c = nt.Box([-np.inf, 2, -np.inf, 0], [np.inf, np.inf, -3, 1]), nt.net(101, 4)
    np.testing.assert_allclose(box.inverse(box.transform(c)), c)
    np.testing.assert_allclose(
        nt.Parametric(box.transform, 4).jacobian(c), box.jacobian(c), rtol=1e-7
    )
    assert box.volume == np.inf and np.isfinite(box.transform([[0] * 4, [1] * 4])).all()


def test_a_parametric_map_stays_inside_the_cube_and_finds_its_points():
    def arc(c):
        assert c.min() >= 0 and c.max() <= 1
        return np.hstack([np.cos(2 * np.pi * c), np.sin(2 * np.pi * c)])

    circle = nt.Parametric(arc, 1)
    assert circle.volume == pytest.approx(2 * np.pi, rel=1e-10)
    np.testing.assert_allclose(circle.jacobian([0, 1]), 2 * np.pi, rtol=1e-2)
    c = np.array([[1e-6], [0.3], [1 - 1e-6]])
    np.testing.assert_allclose(circle.inverse(arc(c)), c, atol=1e-9)
    assert not circle.contains([[0.999, 0]]).any()


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: nt.Sphere(0), "dim must be at least 1"),
        (lambda: nt.Ball(3, method="x"), "method must be one of"),
        (lambda: nt.Stiefel(2, 3), "no more columns than rows"),
        (lambda: nt.Stiefel(3, 2, method="normal").inverse(np.eye(3)[:, :2]), "no inverse"),
        (lambda: nt.Box(np.inf, np.inf), "empty"),
        (lambda: nt.Parametric(lambda c: c[:, 0], 2), "one-to-one"),
        (lambda: nt.Parametric(lambda c: c.T, 2), "must return 7 rows"),
        (lambda: nt.Parametric(lambda c: c * np.nan, 2), "not finite at c"),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(ValueError, match=message):
        make()
