"""The sway stiffness of a pile group, after Katsukawa, Suzuki and Konagai."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import warn
from pilefem.formulas.load_transfer import pile_area
from pilefem.formulas.slices import mean_soil, slices
from pilefem.ground.layers import Ground

ACTIVE_LENGTH_FACTOR = 2.9
"""α in L_a = α·L0, as benchmarks/active_length.py measures it on deflected shapes."""

_METHOD = "the sway formula"


class Sway(NamedTuple):
    """A `spring` (kN/m), `dashpot` (kN·s/m) and `mass` (t) side by side, and what gave them.

    `radius` R0 and `active_length` L_a are in m. `shear_wave_velocity` (m/s) and
    `velocity_gradient` (1/s) are those of the ground over the active length.
    """

    spring: Array
    dashpot: Array
    mass: Array
    radius: Array
    active_length: Array
    shear_wave_velocity: Array
    velocity_gradient: Array

    def stiffness(self, frequency: ArrayLike) -> Array:
        """k_xx = k + iω·c − ω²·m (kN/m) at frequencies in Hz."""
        omega, ratio = checks.together(
            frequency=2 * np.pi * checks.non_negative("frequency", frequency),
            groups=np.asarray(self.radius / self.shear_wave_velocity),
        )
        checks.warn_outside("ω·R0/Vs", omega * ratio, 0, 2.5, _METHOD)
        return self.spring + 1j * omega * self.dashpot - omega**2 * self.mass


def equivalent_radius(count: ArrayLike, spacing: ArrayLike, diameter: ArrayLike) -> Array:
    """R0 (m), of the circle with the area of the rectangle round a grid of `count` (x, y) piles."""
    across, along = checks.pair("count", checks.whole("count", count))
    across, gap, outer = checks.together(
        count=across,
        spacing=checks.positive("spacing", spacing),
        diameter=checks.positive("diameter", diameter),
    )
    checks.require("spacing", gap, gap >= outer, "it is less than the diameter")
    return np.sqrt(((across - 1) * gap + outer) * ((along - 1) * gap + outer) / np.pi)


def group_sway(
    ground: Ground,
    count: ArrayLike,
    spacing: ArrayLike,
    diameter: ArrayLike,
    length: ArrayLike,
    young: ArrayLike,
    *,
    wall_thickness: ArrayLike | None = None,
    active_length_factor: ArrayLike = ACTIVE_LENGTH_FACTOR,
) -> Sway:
    """The sway of a grid of `count` (x, y) piles under a cap that cannot rotate.

        k_xx = μ·L0·[r1·(2π·R0/L0 + π/2) + i·r1·2π·a − r4·(π/4)·a²],  a = ω·R0/Vs,
        L0 = (n·EI/μ)^¼,  r1 = 1.193 − 0.027·r_vs,  r4 = 1.177 − 0.004·r_vs.

    The shear modulus μ, the density and the slope r_vs of Vs are taken over the active length
    L_a = `active_length_factor`·L0.
    """
    radius = equivalent_radius(count, spacing, diameter)
    outer = checks.positive("diameter", diameter)
    radius, depth, modulus, area, factor = checks.together(
        count=radius,
        length=checks.positive("length", length),
        young=checks.positive("young", young),
        wall_thickness=pile_area(outer, wall_thickness),
        active_length_factor=checks.positive("active_length_factor", active_length_factor),
    )
    inertia = area * (outer**2 / 8 - area / (4 * np.pi))
    bending = np.prod(np.asarray(count), axis=-1) * modulus * inertia
    active = _active_length(ground, bending, factor)
    soil, gradient = mean_soil(ground, active), _velocity_gradient(ground, active)
    checks.require("ground", gradient, gradient < 44, f"dVs/dz is too steep for {_METHOD}")
    checks.warn_outside("dVs/dz", gradient.round(6), 0, 12, _METHOD)
    checks.warn_outside("spacing / diameter", np.asarray(spacing) / outer, 2, 4, _METHOD)
    checks.warn_outside("the longer side over the shorter", _aspect(count), 1, 2, _METHOD)
    if (active > np.minimum(depth, ground.interfaces[-1])).any():
        warn(f"the piles or the soil end above the active length; {_METHOD} assumes long piles")
    layering, speed = 1.193 - 0.027 * gradient, soil.shear_wave_velocity
    scale = soil.shear_modulus * active / factor
    spring = layering * (2 * np.pi * soil.shear_modulus * radius + np.pi / 2 * scale)
    dashpot = layering * 2 * np.pi * scale * radius / speed
    mass = (1.177 - 0.004 * gradient) * np.pi / 4 * scale * (radius / speed) ** 2
    return Sway(spring, dashpot, mass, radius[()], active, speed, gradient)


def _active_length(ground: Ground, bending: Array, factor: Array) -> Array:
    """The root of L⁴·(mean μ down to L) = α⁴·n·EI, whose left side grows with L."""
    low, high = np.full(bending.shape, 1e-3), np.full(bending.shape, 1e4)
    for _ in range(45):
        middle = np.sqrt(low * high)
        beyond = middle**4 * mean_soil(ground, middle).shear_modulus > factor**4 * bending
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return np.sqrt(low * high)


def _velocity_gradient(ground: Ground, depth: Array) -> Array:
    """The least-squares slope of Vs down to a depth, by two-point Gauss rules on the slices."""
    edges, _ = slices(ground, 0.0, depth)
    middle, half = (edges[..., :-1] + edges[..., 1:]) / 2, np.diff(edges) / 2
    points = np.stack([middle - half / 3**0.5, middle + half / 3**0.5])
    moment = half * ground.soil_at(points).shear_wave_velocity * (points - edges[..., -1:] / 2)
    return 12 * moment.sum(axis=(0, -1)) / depth**3


def _aspect(count: ArrayLike) -> Array:
    return np.max(np.asarray(count), axis=-1) / np.min(np.asarray(count), axis=-1)
