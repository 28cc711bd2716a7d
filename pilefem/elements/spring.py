"""A spring along or about one global axis."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError, suggestion
from pilefem.elements._arguments import require_nodes
from pilefem.elements.base import Element
from pilefem.elements.strain import StrainElement
from pilefem.materials.law import Law
from pilefem.materials.laws import ElasticPlastic


def stretch_row(element: Element, dof: str) -> Array:
    """The map from a one- or two-node element's motion to its stretch."""
    name = type(element).__name__
    if dof not in DOFS:
        raise InputError(f"got {dof!r}; {suggestion(str(dof), DOFS)}", f"{name}.dof")
    require_nodes(element, 1, 2)
    return np.array([-1.0, 1.0])[-element.nodes.shape[1] :]


class Spring(StrainElement):
    """Springs on one degree of freedom, with a stiffness (kN/m or kN·m/rad) or any law.

    Each row of `nodes` has two nodes, and the stretch is the second's motion less the first's;
    or one node, joined to the ground.
    """

    strain_name = "stretch"

    def __init__(
        self, nodes: ArrayLike, law: Law | ArrayLike, dof: str = "ux", *, part: str = "springs"
    ) -> None:
        super().__init__(nodes, law if isinstance(law, Law) else ElasticPlastic(law), part)
        self._row = stretch_row(self, dof)
        self.dofs = (dof,)
        self.cell_type = "line" if len(self._row) == 2 else "vertex"

    @property
    def units(self) -> tuple[str, str]:
        return ("m", "kN") if self.dofs[0].startswith("u") else ("rad", "kN·m")

    def strain_matrix(self, points: Array) -> Array:
        return np.broadcast_to(self._row, (len(self), 1, len(self._row)))
