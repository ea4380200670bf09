import matplotlib.pyplot as plt
import numpy as np
import pytest

import ntm_lit as nt


@pytest.fixture
def ax():
    yield plt.subplots()[1]
    plt.close("all")


def test_points_draws_the_chosen_columns(ax):
    x = nt.net(13, 3)
    assert nt.plot.points(x, columns=(2, 0), ax=ax) is ax
    np.testing.assert_array_equal(ax.collections[0].get_offsets(), x[:, [2, 0]])
    assert ax.get_xlim() == (0, 1)


def test_points_outside_the_square_stay_in_view(ax):
    assert nt.plot.points([[0, 0], [5, 5]], ax=ax).get_xlim()[1] >= 5


def test_convergence_drops_signs_and_zeros(ax):
    nt.plot.convergence([1, 2, 4], {"a": [-1, 0, 0.25]}, ax=ax)
    assert ax.lines[0].get_xydata().tolist() == [[1, 1], [4, 0.25]]


def test_bad_input(ax):
    with pytest.raises(ValueError, match="two columns"):
        nt.plot.points([0.1, 0.2], ax=ax)
    with pytest.raises(ValueError, match="columns must be at most 1"):
        nt.plot.points(nt.net(5, 2), columns=(0, 2), ax=ax)
    with pytest.raises(ValueError, match="2 values each"):
        nt.plot.convergence([1, 2], {"a": [1]}, ax=ax)
