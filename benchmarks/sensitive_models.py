"""Functions whose Sobol indices are known, from closed forms or from product quadrature."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special, stats

from ntm_lit._core.checks import Floats


class Model(NamedTuple):
    """A function of the rows of an array, its independent inputs, and its true indices."""

    g: Callable[[Floats], Floats]
    inputs: list[Any]
    first: Floats
    total: Floats


def uniforms(limits: Sequence[tuple[float, float]]) -> list[Any]:
    return [stats.uniform(low, high - low) for low, high in limits]


def by_quadrature(
    g: Callable[[Floats], Floats], inputs: list[Any], nodes: Sequence[int]
) -> Model:
    """By a product of Gauss rules: Legendre's for a uniform input, and Hermite's for others."""
    axes = []
    weights = []
    for law, count in zip(inputs, nodes, strict=True):
        is_uniform = law.dist.name == "uniform"
        points, masses = (
            special.roots_legendre if is_uniform else special.roots_hermitenorm
        )(count)
        axes.append(law.ppf((points + 1) / 2 if is_uniform else special.ndtr(points)))
        weights.append(masses / masses.sum())
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    values = g(grid.reshape(-1, len(axes))).reshape(nodes)

    def averaged(array: Floats, over: Sequence[int]) -> Floats:
        for j in over:
            array = np.average(array, axis=j, weights=weights[j], keepdims=True)
        return array

    every = range(len(axes))
    values = values - averaged(values, every)
    variance = averaged(values**2, every).item()
    main_effects = [averaged(values, [k for k in every if k != j]) for j in every]
    first = [averaged(effect**2, [j]).item() for j, effect in enumerate(main_effects)]
    total = [averaged((values - averaged(values, [j])) ** 2, every).item() for j in every]
    return Model(g, inputs, np.array(first) / variance, np.array(total) / variance)


def of_product(
    g: Callable[[Floats], Floats], inputs: list[Any], variances: Floats
) -> Model:
    """For a product of factors of one input each, with the mean 1 and these variances."""
    product = np.prod(1 + variances)
    total = variances * product / (1 + variances)
    return Model(g, inputs, variances / (product - 1), total / (product - 1))


def ishigami(a: float = 7, b: float = 0.1) -> Model:
    def g(x: Floats) -> Floats:
        return np.sin(x[:, 0]) * (1 + b * x[:, 2] ** 4) + a * np.sin(x[:, 1]) ** 2

    alone = np.array([(1 + b * np.pi**4 / 5) ** 2 / 2, a**2 / 8, 0])
    together = 8 * b**2 * np.pi**8 / 225
    variance = alone.sum() + together
    total = alone + together * np.array([1, 0, 1])
    return Model(g, uniforms([(-np.pi, np.pi)] * 3), alone / variance, total / variance)


def sobol_g(a: Sequence[float] = (0, 1, 4.5, 9, 99, 99, 99, 99)) -> Model:
    damping = np.array(a)

    def g(x: Floats) -> Floats:
        return np.prod((abs(4 * x - 2) + damping) / (1 + damping), axis=1)

    return of_product(g, uniforms([(0, 1)] * len(a)), 1 / (3 * (1 + damping) ** 2))


def borehole_flow(x: Floats) -> Floats:
    radius, reach, upper, upper_head, lower, lower_head, length, conductivity = x.T
    log_ratio = np.log(reach / radius)
    resistance = (
        1 + upper / lower + 2 * length * upper / (log_ratio * radius**2 * conductivity)
    )
    return 2 * np.pi * upper * (upper_head - lower_head) / (log_ratio * resistance)


def borehole() -> Model:
    limits: list[tuple[float, float]] = [
        (0.05, 0.15),
        (100, 50_000),
        (63_070, 115_600),
        (990, 1110),
    ]
    limits += [(63.1, 116), (700, 820), (1120, 1680), (9855, 12_045)]
    return by_quadrature(borehole_flow, uniforms(limits), [8, 120, 3, 2, 5, 2, 6, 4])


def wing_weight() -> Model:
    def g(x: Floats) -> Floats:
        area, fuel, aspect, sweep, pressure, taper, thickness, load, gross, paint = x.T
        cos = np.cos(np.radians(sweep))
        shape = (aspect / cos**2) ** 0.6 * taper**0.04 * (100 * thickness / cos) ** -0.3
        duty = fuel**0.0035 * pressure**0.006 * (load * gross) ** 0.49
        return 0.036 * area**0.758 * shape * duty + area * paint

    limits: list[tuple[float, float]] = [
        (150, 200),
        (220, 300),
        (6, 10),
        (-10, 10),
        (16, 45),
        (0.5, 1),
    ]
    limits += [(0.08, 0.18), (2.5, 6), (1700, 2500), (0.025, 0.08)]
    return by_quadrature(g, uniforms(limits), [4, 3, 5, 4, 4, 4, 7, 6, 5, 2])


def _bumps(centres: Floats, sizes: Floats, power: float, x: Floats) -> Floats:
    means = (centres ** (power + 1) + (1 - centres) ** (power + 1)) / (power + 1)
    return np.prod(1 + sizes * (abs(x - centres) ** power - means), axis=1)


def random_kinks(rng: np.random.Generator) -> Model:
    """A product with a kink or a cusp at a random place on each of 3 to 12 axes."""
    d = int(rng.integers(3, 13))
    centres = rng.uniform(0.1, 0.9, d)
    sizes = rng.uniform(1, 4) * rng.uniform(0.4, 0.9) ** rng.permutation(d)
    power = float(rng.choice([0.5, 1]))
    moments = [
        (centres ** (k + 1) + (1 - centres) ** (k + 1)) / (k + 1)
        for k in (power, 2 * power)
    ]
    variances = sizes**2 * (moments[1] - moments[0] ** 2)
    return of_product(
        partial(_bumps, centres, sizes, power), uniforms([(0, 1)] * d), variances
    )


def random_marginals(rng: np.random.Generator) -> Model:
    """A product of 2 to 10 skewed, bounded or discrete inputs, each over its mean."""
    makers = [
        lambda: stats.lognorm(rng.uniform(0.05, 0.4)),
        lambda: stats.gamma(rng.uniform(4, 40)),
        lambda: stats.norm(1, rng.uniform(0.02, 0.4)),
        lambda: stats.beta(*rng.uniform(2, 6, 2)),
        lambda: stats.poisson(rng.uniform(5, 40)),
    ]
    inputs = [makers[k]() for k in rng.integers(len(makers), size=rng.integers(2, 11))]
    means, variances = np.transpose([law.stats() for law in inputs])
    return of_product(lambda x: np.prod(x / means, axis=1), inputs, variances / means**2)


def random_ridge(rng: np.random.Generator, step: bool) -> Model:
    """A wave, or a step, across a random direction of 2 to 10 normal inputs."""
    d = int(rng.integers(2, 11))
    direction = rng.normal(size=d) * rng.uniform(0.4, 0.9) ** np.arange(d)
    direction /= np.linalg.norm(direction)
    shift = rng.uniform(-1, 1)
    frequency = rng.uniform(0.5, 1.5)

    def g(x: Floats) -> Any:
        along = x @ direction
        return 1.0 * (along > shift) if step else np.sin(frequency * along + shift)

    def covariance(rho: Any) -> Floats:
        """Of g at two points whose projections have the correlation rho."""
        if step:
            slope = np.sqrt((1 - rho) / (1 + rho))
            return special.ndtr(shift) * special.ndtr(-shift) - 2 * special.owens_t(
                shift, slope
            )
        v = frequency**2
        return np.exp(-v) * (np.expm1(v * rho) - np.cos(2 * shift) * np.expm1(-v * rho)) / 2

    variance = covariance(1.0)
    first = covariance(direction**2) / variance
    return Model(g, [stats.norm()] * d, first, 1 - covariance(1 - direction**2) / variance)


CLASSICS: dict[str, Callable[[], Model]] = {
    "Ishigami": ishigami,
    "Sobol's g": sobol_g,
    "borehole": borehole,
    "wing weight": wing_weight,
}
FAMILIES: dict[str, Callable[[np.random.Generator], Model]] = {
    "products with kinks": random_kinks,
    "products of skewed and discrete inputs": random_marginals,
    "waves in normal inputs": partial(random_ridge, step=False),
    "steps in normal inputs": partial(random_ridge, step=True),
}
