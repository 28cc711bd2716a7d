"""The limits that apply to each contact patch, from its component and its layer."""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem.elements.contact import ContactElement
from pilefem.ground.layers import Ground
from pilefem.ground.spt import effective_stress
from pilefem.materials.limits import LawMaker, Limits

ROLES = ("shaft", "tip", "raft", "wall", "base")
_AT_REST = 0.5
SHEAR_OVER_PRESSURE = 0.25
"""The most shear that ground can carry, over its limit pressure, where none is given."""


class Strength(NamedTuple):
    """One value per patch, in kPa; inf where there is no limit."""

    friction: Array
    pressure: Array
    ploughing: Array
    """The limit of the net lateral pressure on a pile's projected area."""
    coefficient: Array
    pull: Array
    """The tension at which a gap opens."""
    at_rest: Array
    """The pressure before any load."""
    law: Array
    """Position in the list of laws; the first is elastic-plastic."""

    @property
    def surface_limited(self) -> Array:
        return np.isfinite(
            np.min([self.friction, self.pressure, self.coefficient, self.pull], axis=0)
        )

    @property
    def limited(self) -> Array:
        return self.surface_limited | np.isfinite(self.ploughing)

    def take(self, rows: Array) -> "Strength":
        return Strength(*(values[rows] for values in self))


def strength_of(
    element: ContactElement, depths: Array, ground: Ground | None
) -> tuple[Strength, list[str | LawMaker]]:
    """The strength of an element's patches at their depths, and the laws that it refers to."""
    layers = np.zeros(len(element), int) if ground is None else ground.layer_at(depths)
    keys = np.column_stack([np.frompyfunc(id, 1, 1)(element.limits).astype(np.int64), layers])
    _, samples, kind = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    laws: list[str | LawMaker] = ["elastic-plastic"]
    rows = []
    for sample in samples:
        of_layer = None if ground is None else ground.layers[layers[sample]].limits
        limits = (element.limits[sample] or Limits()).over(of_layer)
        if (law := limits.law or laws[0]) not in laws:
            laws.append(law)
        rows.append((*_for_role(limits, element.role), laws.index(law)))
    *stresses, opens, ratio, law_index = np.array(rows)[kind.ravel()].T
    at_rest = ratio * (0.0 if ground is None else effective_stress(ground, np.maximum(depths, 0)))
    friction, pressure, ploughing, coefficient = np.array(stresses) * element.limit_factor
    pull = np.where(opens > 0, at_rest, np.inf)
    return Strength(friction, pressure, ploughing, coefficient, pull, at_rest, law_index), laws


def _for_role(limits: Limits, role: str) -> tuple[float, float, float, float, bool, float]:
    """Friction, pressure, ploughing, coefficient, whether it opens, and its share of overburden."""
    coefficient, lateral = _first(limits.friction_coefficient), _first(limits.lateral_pressure)
    opens = limits.friction_coefficient is not None
    if role in ("shaft", "wall"):
        opens = opens if limits.gaps is None else limits.gaps
        rest = coefficient, opens, _first(limits.earth_pressure, _AT_REST)
        if role == "shaft":
            return _first(limits.shaft_friction), np.inf, lateral, *rest
        return _first(limits.wall_friction), lateral, np.inf, *rest
    shear, bearing, ploughing = _first(limits.base_friction), _first(limits.bearing), np.inf
    if role == "tip":
        # A bonded tip would let a pile with limits resist any pull, push or overturning.
        shear = _first(limits.base_friction, limits.shaft_friction, SHEAR_OVER_PRESSURE * lateral)
        bearing = _first(limits.tip_bearing)
        ploughing = lateral if limits.tip_bearing is None else np.inf
        opens |= (limits.shaft_friction, limits.tip_bearing) != (None, None)
    opens = opens if limits.lift_off is None else limits.lift_off
    return shear, bearing, ploughing, coefficient, opens, 0.0


def _first(*values: float | None) -> float:
    return next((value for value in values if value is not None), np.inf)
