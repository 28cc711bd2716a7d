"""Rayleigh damping, part by part."""

from collections.abc import Mapping

import numpy as np

from pilefem._core.errors import InputError, suggestion
from pilefem.elements.fitted_foundation import FittedFoundation
from pilefem.model.system import System
from pilefem.solvers.modes import natural_modes

_SEARCHED = 12  # modes


def ratios_by_part(system: System, damping: float | Mapping[str, float]) -> dict[str, float]:
    """The parts that are damped. A fitted foundation brings its own damping."""
    elements = (each for each in system.elements if not isinstance(each, FittedFoundation))
    parts = dict.fromkeys(each.part for each in elements)
    if not isinstance(damping, Mapping):
        return dict.fromkeys(parts if damping else (), damping)
    for part in damping.keys() - parts.keys():
        raise InputError(f"the model has no part '{part}'; {suggestion(part, parts)}", "damping")
    return {part: ratio for part, ratio in damping.items() if ratio}


def main_frequencies(system: System, axis: int | None) -> tuple[float, float]:
    """The two low modes with most effective mass along the axis; without one, the first two."""
    inner = sum(x.nodes.size for x in system.elements if isinstance(x, FittedFoundation))
    modes = natural_modes(system, _SEARCHED + 6 * inner)
    weight = modes.effective_mass.sum(axis=1) if axis is None else modes.effective_mass[:, axis]
    found = np.flatnonzero(weight >= 1e-6 * weight.max())
    if axis is not None:
        found = found[np.argsort(-weight[found])]
    chosen = modes.frequencies[found[:2]]
    return float(chosen.min()), float(chosen.max())


def coefficients(ratio: float, frequencies: tuple[float, float]) -> tuple[float, float]:
    """a and b of C = a·M + b·K that give the damping ratio at both frequencies (Hz)."""
    first, second = 2 * np.pi * np.array(frequencies)
    return 2 * ratio * first * second / (first + second), 2 * ratio / (first + second)
