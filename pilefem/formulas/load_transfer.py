"""One compressible pile on linear shaft and tip springs, solved exactly."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem.formulas.slices import slices
from pilefem.ground.layers import Ground


def pile_area(diameter: Array, wall_thickness: ArrayLike | None) -> Array:
    """The section (m²) of a pipe, or of a solid pile if there is no wall."""
    if wall_thickness is None:
        return np.pi / 4 * diameter**2
    outer, wall = checks.together(
        diameter=diameter, wall_thickness=checks.positive("wall_thickness", wall_thickness)
    )
    checks.require("wall_thickness", wall, wall <= outer / 2, "it exceeds the radius; give it in m")
    return np.pi * wall * (outer - wall)


def shaft_spring(diameter: Array, young: Array, poisson: Array) -> Array:
    """k_s = Es/(4d·(1 + ν)) in kN/m³: eq. 2 of Osawa, Tsuchiya and Aoki."""
    return young / (4 * diameter * (1 + poisson))


def effective_length(length: Array, rigidity: Array, spring: Array) -> Array:
    """t = tanh(γ·l)/γ, with γ² the `spring` per length over the `rigidity` EA."""
    decay = np.maximum(length * np.sqrt(spring / rigidity), 1e-30)
    return length * np.tanh(decay) / decay


def head_compliance(below: Array, length: Array, rigidity: Array, spring: Array) -> Array:
    """Settlement per load (m/kN) at the top of a uniform length of pile.

    With α the compliance `below` and k the `spring`, it is (α + t/EA)/(1 + α·k·t).
    """
    effective = effective_length(length, rigidity, spring)
    return (below + effective / rigidity) / (1 + below * spring * effective)


def layered_compliance(ground: Ground, diameter: Array, length: Array, rigidity: Array) -> Array:
    """Head compliance (m/kN), with the tip spring k_b = 4Eb/(π·(1 − ν²)·d) of eq. 4."""
    edges, soil = slices(ground, 0.0, length)
    base = ground.soil_at(length)
    on_rock = length >= ground.interfaces[-1] - 1e-9
    compliance = np.where(on_rock, 0.0, (1 - base.poisson**2) / (base.young * diameter))
    springs = np.pi * shaft_spring(np.ones(()), soil.young, soil.poisson)
    for index in reversed(range(springs.shape[-1])):
        thickness = edges[..., index + 1] - edges[..., index]
        compliance = head_compliance(compliance, thickness, rigidity, springs[..., index])
    return compliance
