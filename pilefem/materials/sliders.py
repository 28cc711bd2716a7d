"""One-dimensional laws, turned into friction in any direction and contact that can open."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError
from pilefem.materials.law import Law
from pilefem.materials.limits import LawMaker


class LimitedLaws:
    """A law at each point, made from its stiffness and limit. Unlimited points stay linear."""

    def __init__(
        self, stiffness: Array, limit: Array, makers: list[LawMaker], which: Array
    ) -> None:
        self.stiffness, self.limit = stiffness, limit
        self._groups = list(self._make(makers, which))

    def _make(self, makers: list[LawMaker], which: Array) -> Iterator[tuple[Array, Law]]:
        for index, make in enumerate(makers):
            rows = np.flatnonzero((which == index) & (self.limit > 0) & np.isfinite(self.limit))
            if len(rows):
                yield rows, make(self.stiffness[rows], self.limit[rows])

    def initial_state(self) -> list[Array]:
        return [law.initial_state(len(rows)) for rows, law in self._groups]

    def respond(self, strain: Array, state: list[Array]) -> tuple[Array, Array, list[Array]]:
        tangent = self.stiffness * (self.limit > 0)
        stress, new = tangent * strain, []
        for (rows, law), old in zip(self._groups, state, strict=True):
            stress[rows], tangent[rows], changed = law.respond(strain[rows], old)
            if np.isnan(stress[rows] + tangent[rows]).any():
                raise AnalysisError(f"the interface law {type(law).__name__} returned NaN")
            new.append(changed)
        return stress, tangent, new

    def merged(self, old: list[Array], new: list[Array], unchanged: Array) -> list[Array]:
        """The new state, except at the points that are marked `unchanged`."""
        return [
            np.where(unchanged[rows, None], before, after)
            for (rows, _), before, after in zip(self._groups, old, new, strict=True)
        ]


class FrictionState(NamedTuple):
    """The slip vector, the length of the path that the law has slipped, and the law's state."""

    slip: Array
    travel: Array
    law: list[Array]

    @classmethod
    def at_rest(cls, laws: LimitedLaws, directions: int) -> "FrictionState":
        count = len(laws.limit)
        return cls(np.zeros((count, directions)), np.zeros(count), laws.initial_state())


def slide(
    laws: LimitedLaws, stretch: Array, state: FrictionState, cap: Array
) -> tuple[Array, Array, Array, FrictionState]:
    """Radial return: the law acts on the size of the traction, which `cap` bounds further.

    Returns the traction (n, directions), its tangents to the stretch and to the cap, and the
    new state.
    """
    elastic = stretch - state.slip
    size = np.linalg.norm(elastic, axis=1)
    direction = elastic / np.maximum(size, 1e-300)[:, None]
    free, along, law_state = laws.respond(state.travel + size, state.law)
    capped = free >= cap
    stress, along = np.where(capped, cap, free), np.where(capped, 0.0, along)
    # At a size of round-off the direction means nothing, and the response is the same in all.
    across = np.divide(stress, size, out=along.copy(), where=size > 1e-13 + 1e-9 * state.travel)
    radial = direction[:, :, None] * direction[:, None]
    tangent = (
        across[:, None, None] * np.eye(stretch.shape[1]) + radial * (along - across)[:, None, None]
    )
    traction = stress[:, None] * direction
    new = FrictionState(
        stretch - traction / laws.stiffness[:, None],
        state.travel + size - free / laws.stiffness,
        law_state,
    )
    return traction, tangent, direction * capped[:, None], new


class PressureState(NamedTuple):
    """How far the ground has been crushed, and the law's state."""

    crush: Array
    law: list[Array]

    @classmethod
    def at_rest(cls, laws: LimitedLaws) -> "PressureState":
        return cls(np.zeros(len(laws.limit)), laws.initial_state())


def press(
    laws: LimitedLaws, stretch: Array, state: PressureState, pull: Array
) -> tuple[Array, Array, Array, PressureState]:
    """Pressure, tangent, gap and new state of contacts that open at a tension of `pull`.

    Crushing is permanent. An open gap has no history: it closes where it opened.
    """
    opening = state.crush - pull / laws.stiffness
    gap = np.maximum(opening - stretch, 0.0)
    pressure, tangent, law_state = laws.respond(stretch + gap, state.law)
    opened = gap > 0
    crush = np.where(opened, state.crush, stretch - pressure / laws.stiffness)
    new = PressureState(crush, laws.merged(state.law, law_state, opened))
    return pressure, np.where(opened, 0.0, tangent), gap, new
