"""The layered Green's function against Mindlin's, Lamb's and Gibson's solutions."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, special

import pilefem as pf
from validation.row import Row


def lamb(layer: pf.Layer, frequency: float, radii: NDArray) -> NDArray:
    """Surface displacements (radii, 4) G_zz, G_xz, G_xx, G_yy of a damped half-space.

    Lamb's integrals over the real wavenumber axis, with Rayleigh's function as denominator.
    The static part is taken out and added in closed form, so that the rest converges.
    """
    nu, modulus = layer.poisson, float(layer.shear_modulus()) * (1 + 2j * layer.damping)
    shear = layer.density * (2 * np.pi * frequency) ** 2 / modulus
    k = np.linspace(1e-9, 150 * abs(shear) ** 0.5, 150_001)
    alpha, beta = np.sqrt(k**2 - shear * (1 - 2 * nu) / (2 - 2 * nu)), np.sqrt(k**2 - shear)
    rayleigh = (2 * k**2 - shear) ** 2 - 4 * k**2 * alpha * beta
    vertical = -shear * alpha * k / rayleigh - (1 - nu)
    coupled = -(k**2) * (2 * k**2 - shear - 2 * alpha * beta) / rayleigh - (0.5 - nu)
    along, across = -shear * beta * k / rayleigh - (1 - nu), k / beta - 1
    argument = np.outer(radii, k)
    j0, j1 = special.j0(argument), special.j1(argument)
    j2 = 2 * j1 / argument - j0
    mean, deviation = (along + across) * j0 / 2, (across - along) * j2 / 2
    dynamic = integrate.simpson(
        [vertical * j0, coupled * j1, mean + deviation, mean - deviation], x=k
    )
    static = np.outer(1 / radii, [1 - nu, 0.5 - nu, 1, 1 - nu])
    return (dynamic.T + static) / (2 * np.pi * modulus)


def surface_response(layer: pf.Layer, frequency: float, radii: NDArray) -> NDArray:
    """The same four displacements, from the package."""
    tensors = pf.Layered(pf.Ground([layer])).displacement(
        np.outer(radii, [1, 0, 0]), np.zeros((1, 3)), frequency
    )
    return tensors[:, [2, 0, 0, 1], [2, 2, 0, 1]]


def gibson_settlement(gradient: float, radius: float) -> float:
    """Centre settlement of a unit pressure on a circle, on incompressible soil with E = m·z."""
    soil = pf.Ground([pf.Layer(young=1e-3, young_gradient=gradient, poisson=0.5)])
    radii = np.geomspace(1e-7, radius, 201)
    surface = pf.Layered(soil).tabulate(np.zeros((1, 2)), radii)[0, 0, :, 0]
    return float(integrate.simpson(2 * np.pi * radii**2 * surface, x=np.log(radii)))


def rows() -> Iterator[Row]:
    receiver, source = np.array([[2.0, 0, -3]]), np.array([[0.0, 0, -8]])
    equal = pf.Ground([pf.Layer(young=1e4, thickness=each) for each in (2, 4, None)])
    yield Row(
        "Three equal layers, vertical flexibility at depth (mm/MN)",
        "Mindlin's closed form",
        1e6 * pf.Mindlin(1e4, 0.3).displacement(receiver, source)[0, 2, 2],
        1e6 * pf.Layered(equal).displacement(receiver, source)[0, 2, 2],
        0.005,
    )
    layer, radii = pf.Layer(shear_wave_velocity=100, poisson=0.25, damping=0.01), np.array([30.0])
    pairs = zip(lamb(layer, 10, radii)[0], surface_response(layer, 10, radii)[0], strict=True)
    for name, (reference, ours) in zip(("G_zz", "G_xz", "G_xx", "G_yy"), pairs, strict=True):
        yield Row(
            f"Half-space, amplitude of {name} three wavelengths from the force (mm/MN)",
            "Lamb's integrals on the real axis",
            1e6 * abs(reference),
            1e6 * abs(ours),
            0.02,
        )
    yield Row(
        "Incompressible soil with E = 3 MPa/m × depth, settlement under 1 kPa (mm)",
        "Gibson's closed form",
        0.5,
        1e3 * gibson_settlement(3000, 5),
        0.005,
    )
