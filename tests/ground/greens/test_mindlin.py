import numpy as np
import pytest
import sympy

import pilefem as pf
from pilefem.ground.greens.choice import greens_function_for
from pilefem.ground.greens.mindlin_kernel import mindlin_kernel

YOUNG = 2e4
r, z, c, nu = sympy.symbols("r z c nu", positive=True)
direct, image = sympy.symbols("direct image", positive=True)
SQUARES = {direct: r**2 + (z - c) ** 2, image: r**2 + (z + c) ** 2}


class Roots:
    """Names the two distances, which makes the kernel a rational function."""

    @staticmethod
    def sqrt(square):
        return next(root for root, known in SQUARES.items() if (square - known).expand() == 0)


# With a symbol for each denominator's inverse, everything is a polynomial, which is quick.
INVERSES = {base: sympy.Dummy() for base in (direct, image, image + z + c, r)}
RING, *_ = sympy.ring([*INVERSES.values(), direct, image, r, z, c, nu], sympy.QQ)


def polynomial(expression):
    return RING(
        sympy.S(expression).replace(
            lambda term: term.is_Pow and term.exp < 0, lambda term: INVERSES[term.base] ** -term.exp
        )
    )


def derivative(value, variable):
    result = value.diff(RING(variable))
    for root, square in SQUARES.items():
        result += value.diff(RING(root)) * polynomial(square.diff(variable) / (2 * root))
    for base, inverse in INVERSES.items():
        if slope := value.diff(RING(inverse)):
            result -= slope * RING(inverse**2) * derivative(RING(base), variable)
    return result


def vanishes(value, *conditions):
    for base, inverse in INVERSES.items():
        degree = value.degree(RING(inverse))
        powers = range(degree + 1) if value else ()
        terms = (value.coeff_wrt(RING(inverse), n) * RING(base) ** (degree - n) for n in powers)
        value = sum(terms, RING(0))
    relations = [root**2 - square for root, square in SQUARES.items()]
    basis = sympy.groebner([*relations, *conditions], *RING.symbols, domain=sympy.QQ)
    return value.rem([RING(each) for each in basis.exprs]) == 0


def cylindrical_field(force):
    """u_r = U cos nθ, u_θ = V sin nθ and u_z = W cos nθ, with z down."""
    zz, rz, mean, deviation = map(polynomial, mindlin_kernel(r, z, c, nu, functions=Roots))
    if force == "vertical":
        return 0, -rz, RING(0), zz
    swapped = polynomial(mindlin_kernel(r, c, z, nu, functions=Roots)[1])
    return 1, mean + deviation, deviation - mean, swapped


@pytest.mark.parametrize("force", ["vertical", "horizontal"])
def test_the_kernel_is_in_equilibrium_and_leaves_the_surface_free(force):
    n, u, v, w = cylindrical_field(force)
    over_r, poisson = polynomial(1 / r), RING(nu)

    def laplacian(f):
        slope = derivative(f, r)
        return derivative(slope, r) + slope * over_r + derivative(derivative(f, z), z)

    dilatation = derivative(u, r) + (u + n * v) * over_r + derivative(w, z)
    navier = [
        (laplacian(u) - ((n * n + 1) * u + 2 * n * v) * over_r**2, derivative(dilatation, r)),
        (laplacian(v) - ((n * n + 1) * v + 2 * n * u) * over_r**2, -n * dilatation * over_r),
        (laplacian(w) - n * n * w * over_r**2, derivative(dilatation, z)),
    ]
    for shear, volume in navier:
        assert vanishes((1 - 2 * poisson) * shear + volume)
    tractions = [
        derivative(u, z) + derivative(w, r),
        derivative(v, z) - n * w * over_r,
        poisson * dilatation + (1 - 2 * poisson) * derivative(w, z),
    ]
    for traction in tractions:
        assert vanishes(traction, z, direct - image)
    assert not vanishes(tractions[0])


@pytest.mark.parametrize("poisson", [0.0, 0.3, 0.5])
def test_on_the_surface_it_is_boussinesq_and_cerruti(poisson):
    x, y, distance = 3.0, 4.0, 5.0
    along = np.array([x, y]) / distance
    expected = np.empty((3, 3))
    expected[:2, :2] = (1 - poisson) * np.eye(2) + poisson * np.outer(along, along)
    expected[:2, 2] = (0.5 - poisson) * along  # pulling up pushes the surface outward
    expected[2, :2] = -(0.5 - poisson) * along
    expected[2, 2] = 1 - poisson
    expected *= (1 + poisson) / (np.pi * YOUNG * distance)
    ours = pf.Mindlin(YOUNG, poisson).displacement([[x, y, 0]], [[0, 0, 0]])[0]
    np.testing.assert_allclose(ours, expected, rtol=1e-12, atol=1e-20)


@pytest.mark.parametrize("poisson", [0.0, 0.3, 0.5])
def test_far_below_the_surface_it_is_kelvin(poisson):
    offset, source = np.array([1.0, -2.0, 2.0]), np.array([0, 0, -1e7])
    expected = (3 - 4 * poisson) * np.eye(3) + np.outer(offset, offset) / 9
    expected *= (1 + poisson) / (8 * np.pi * YOUNG * (1 - poisson) * 3)
    ours = pf.Mindlin(YOUNG, poisson).displacement([source + offset], [source])[0]
    np.testing.assert_allclose(ours, expected, rtol=1e-5)


def test_reciprocity():
    first, second = -np.random.default_rng(0).uniform(0, 9, (2, 50, 3))
    function = pf.Mindlin(YOUNG, 0.3)
    swapped = function.displacement(second, first).swapaxes(1, 2)
    np.testing.assert_allclose(function.displacement(first, second), swapped, rtol=1e-11)


def test_the_closed_form_table_equals_quadrature_even_for_slivers():
    bands = [[0, 0], [0, 0.02], [0.02, 5], [5, 5], [3, 7], [7, 7 + 1e-7], [30, 30.02]]
    radii, function = np.geomspace(1e-5, 500, 12), pf.Mindlin(YOUNG, 0.4)
    table = function.tabulate(bands, radii)
    quadrature = pf.GreensFunction.tabulate(function, bands, radii)
    assert (abs(table - quadrature) < 1e-5 * table[..., :1]).all()


def test_only_uniform_static_ground_keeps_the_closed_form():
    layer = pf.Layer(young=YOUNG, poisson=0.25)
    twice = pf.Ground([layer.replace(thickness=3), layer])
    assert greens_function_for(twice) == pf.Mindlin(YOUNG, 0.25)
    assert greens_function_for(twice, 1.0) == pf.Layered(twice)
    for other in (
        pf.Ground([layer.replace(thickness=3)], base="rock"),
        pf.Ground([layer.replace(young_gradient=10)]),
        pf.Ground([layer.replace(thickness=3, poisson=0.3), layer]),
    ):
        assert greens_function_for(other) == pf.Layered(other)


@pytest.mark.parametrize(
    ("receiver", "frequency", "message"),
    [([1, 0, 2], 0, "above the ground"), ([0, 0, -1], 0, "infinite"), ([1, 0, 0], 2, "static")],
)
def test_bad_points_and_frequencies_are_refused(receiver, frequency, message):
    with pytest.raises(pf.InputError, match=message):
        pf.Mindlin(YOUNG, 0.3).displacement([receiver], [[0, 0, -1]], frequency)
