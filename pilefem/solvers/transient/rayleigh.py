"""Rayleigh damping, part by part."""

from collections.abc import Mapping

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion, warn
from pilefem.elements.fitted_foundation import FittedFoundation
from pilefem.elements.ground_springs import GroundSpring
from pilefem.elements.lumped import Dashpot
from pilefem.model.system import System
from pilefem.solvers.modes import natural_modes

_SEARCHED = 12  # modes
_SAME_FREQUENCY = 1.05  # greatest ratio among modes that count as one


def ratios_by_part(system: System, damping: float | Mapping[str, float]) -> dict[str, float]:
    """The parts that are damped. A fitted foundation brings its own damping."""
    elements = (each for each in system.elements if not isinstance(each, FittedFoundation))
    parts = dict.fromkeys(each.part for each in elements)
    if not isinstance(damping, Mapping):
        return dict.fromkeys(parts if damping else (), damping)
    for part in damping.keys() - parts.keys():
        raise InputError(f"the model has no part '{part}'; {suggestion(part, parts)}", "damping")
    return {part: ratio for part, ratio in damping.items() if ratio}


def warn_of_undamped_ground(system: System, ratios: Mapping[str, float]) -> None:
    """Springs take no damping from the layers, which a user who gave some would not expect."""
    if system.ground is None or not any(layer.damping for layer in system.ground.layers):
        return
    springs = dict.fromkeys(
        each.part
        for each in system.elements
        if isinstance(each, GroundSpring) or each.part in ("lateral_springs", "axial_springs")
    )
    if not springs or springs.keys() & ratios.keys():
        return
    if not any(isinstance(each, Dashpot) for each in system.elements):
        warn(
            "in time the ground's springs take no damping from the layers' `damping`; give the "
            f"analysis a `damping` for the parts {', '.join(map(repr, springs))}"
        )


def main_frequencies(system: System, axis: int | None) -> tuple[float, float]:
    """The two low modes with most effective mass along the axis; without one, the first two."""
    inner = sum(x.nodes.size for x in system.elements if isinstance(x, FittedFoundation))
    modes = natural_modes(system, _SEARCHED + 6 * inner)
    weight = modes.effective_mass.sum(axis=1) if axis is None else modes.effective_mass[:, axis]
    moving = weight >= 1e-6 * weight.max()
    frequencies, weight = _merged(modes.frequencies[moving], weight[moving])
    chosen = frequencies[:2] if axis is None else frequencies[np.argsort(-weight)[:2]]
    return float(chosen.min()), float(chosen.max())


def _merged(frequencies: Array, weights: Array) -> tuple[Array, Array]:
    """Nearly equal modes as one, since a symmetric model shares its sway among them at random."""
    first = np.arange(len(frequencies))
    for mode in range(1, len(first)):
        if frequencies[mode] <= _SAME_FREQUENCY * frequencies[first[mode - 1]]:
            first[mode] = first[mode - 1]
    starts = np.unique(first)
    # The tiny term keeps modes without effective mass, such as pure rotations, at their mean.
    shares = weights + 1e-100
    totals = np.add.reduceat(shares, starts)
    return np.add.reduceat(shares * frequencies, starts) / totals, totals


def coefficients(ratio: float, frequencies: tuple[float, float]) -> tuple[float, float]:
    """a and b of C = a·M + b·K that give the damping ratio at both frequencies (Hz)."""
    first, second = 2 * np.pi * np.array(frequencies)
    return 2 * ratio * first * second / (first + second), 2 * ratio / (first + second)
