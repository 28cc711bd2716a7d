"""Dashpots and point masses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError
from pilefem.elements._arguments import per_element, require_nodes
from pilefem.elements.base import Element
from pilefem.elements.spring import stretch_row
from pilefem.materials.laws import checked


class Dashpot(Element):
    """Linear viscous dampers (kN·s/m or kN·m·s/rad), with nodes as for a `Spring`."""

    def __init__(
        self, nodes: ArrayLike, coefficient: ArrayLike, dof: str = "ux", *, part: str = "dashpots"
    ) -> None:
        super().__init__(nodes)
        self._row = stretch_row(self, dof)
        self.dofs, self.part = (dof,), part
        self.coefficient = per_element(self, "coefficient", coefficient, zero=True)

    def stiffness(self, points: Array) -> Array:
        return np.zeros((len(self), len(self._row), len(self._row)))

    def damping(self, points: Array) -> Array:
        return self.coefficient[:, None, None] * np.outer(self._row, self._row)


class PointMass(Element):
    """Masses (t) at nodes, one node to a row, with rotary inertia (t·m²) about x, y and z.

    They act on `dofs`: by default the translations, and the rotations if inertia is given.
    A mass has no weight of its own; add that as a load.
    """

    cell_type: str | None = "vertex"

    def __init__(
        self,
        nodes: ArrayLike,
        mass: ArrayLike,
        rotary_inertia: ArrayLike | None = None,
        *,
        dofs: Sequence[str] | None = None,
        part: str = "masses",
    ) -> None:
        super().__init__(nodes)
        require_nodes(self, 1)
        self.dofs = tuple(dofs or (DOFS[:3] if rotary_inertia is None else DOFS))
        if not set(self.dofs) <= set(DOFS):
            raise InputError(f"got {dofs!r}; give a list from {', '.join(DOFS)}", "PointMass.dofs")
        self.part = part
        self.inertia = np.zeros((len(self), 6))
        self.inertia[:, :3] = per_element(self, "mass", mass, zero=True)[:, None]
        if rotary_inertia is not None:
            rows = np.asarray(rotary_inertia)
            if rows.shape not in ((3,), (1, 3), (len(self), 3)):
                raise InputError("give three values, or three per node", "rotary_inertia")
            self.inertia[:, 3:] = checked(rows.ravel(), "rotary_inertia", zero=True).reshape(-1, 3)

    def stiffness(self, points: Array) -> Array:
        return np.zeros((len(self), len(self.dofs), len(self.dofs)))

    def mass(self, points: Array) -> Array:
        used = self.inertia[:, [DOFS.index(name) for name in self.dofs]]
        return used[:, :, None] * np.eye(len(self.dofs))
