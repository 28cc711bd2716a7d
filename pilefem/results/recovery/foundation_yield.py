"""How near a pushed foundation is to yield, by the definition of Akiyama and Suzuki."""

from typing import Any, NamedTuple

from pilefem._core.arrays import Array
from pilefem.elements.pile_rows import AxialSprings, PileRows
from pilefem.materials.laws import ElasticPlastic
from pilefem.model.system import System


class Reading(NamedTuple):
    """One state. The last four are of highway-bridge springs, and are otherwise zero.

    Curvature ratios are the least and the greatest of the rows' peaks over the yield curvature.
    """

    displacement: float
    factor: float
    force: float
    cap_displacement: float
    cap_rotation: float
    pile_curvature_ratio: float = 0.0
    max_curvature_ratio: float = 0.0
    tip_force: float = 0.0
    push_in_ratio: float = 0.0

    @property
    def cause(self) -> str:
        """Why the foundation counts as yielded; empty if it has not."""
        if self.pile_curvature_ratio >= 1:
            return "all piles have yielded"
        return "a row has reached its push-in capacity" if self.push_in_ratio >= 1 - 1e-9 else ""


class Gauge:
    """Reads states under `base` plus a multiple of `push`; `entry` is the one being moved."""

    def __init__(self, system: System, push: Array, entry: int, base: Array) -> None:
        self._system, self._push, self._entry, self._base = system, push, entry, base
        self.judges_yield = any(isinstance(each, AxialSprings) for each in system.elements)

    def read(self, displacement: Array, states: list[Any], load: Array) -> Reading:
        system, axis = self._system, self._entry % 6
        found: dict[str, float] = {}
        for element, state in zip(system.elements, states, strict=True):
            if not isinstance(element, PileRows | AxialSprings):
                continue
            points, moved = system.points[element.nodes], displacement[system.indices(element)]
            strain, force = (each.ravel() for each in element.at_points(points, moved, state))
            if isinstance(element, PileRows):
                ratios = element.by_row(element.ductility(strain))
                found |= {"pile_curvature_ratio": ratios.min(), "max_curvature_ratio": ratios.max()}
            elif isinstance(element.law, ElasticPlastic):
                found["tip_force"] = force.max()
                found["push_in_ratio"] = (force / element.law.limit).max()
        added = load - self._base
        cap = system.named_nodes.get("cap", next(iter(system.pile_heads), self._entry // 6))
        return Reading(
            float(displacement[self._entry]),
            float(added @ self._push / (self._push @ self._push)),
            float(added[axis::6].sum()),
            float(displacement[6 * cap + axis]),
            float(displacement[6 * cap + 4 - axis]),
            **{name: float(value) for name, value in found.items()},
        )
