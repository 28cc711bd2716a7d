"""The extension point for elements."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity

CELL_CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4, "tetra": 4, "hexahedron": 8}


class Element:
    """Many elements of one type. Subclass it and supply `stiffness` or `respond`.

    `nodes` has shape (count, nodes each). Methods get `points`, the coordinates of those nodes,
    shape (count, nodes each, 3). Element vectors run node by node, and within a node in the
    order of `dofs`, in global axes.
    """

    dofs: tuple[str, ...] = DOFS
    """The degrees of freedom used at every node."""

    part: str = "structure"
    """Names the group in results, in damping by part and in random fields."""

    cell_type: str | None = None
    """One of the meshio cell types in CELL_CORNERS, or None to stay out of VTK.

    The cell is drawn through the element's first nodes.
    """

    def __init__(self, nodes: ArrayLike) -> None:
        self.nodes = np.asarray(nodes)
        if self.nodes.ndim != 2 or not np.issubdtype(self.nodes.dtype, np.integer):
            raise InputError(
                f"got shape {self.nodes.shape} of {self.nodes.dtype}; "
                "give one row of node numbers per element, such as [[0, 1]]",
                f"{type(self).__name__}.nodes",
            )

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def nonlinear(self) -> bool:
        """Whether solvers must call `respond`; true once a subclass supplies it."""
        return type(self).respond is not Element.respond

    def stiffness(self, points: Array) -> Array:
        """Initial stiffness, shape (count, size, size), in kN, m and rad."""
        if not self.nonlinear:
            raise InputError("supply stiffness() or respond()", type(self).__name__)
        at_rest = np.zeros((len(self), self.nodes.shape[1] * len(self.dofs)))
        return self.respond(points, at_rest, self.initial_state(points))[1]

    def initial_state(self, points: Array) -> Any:
        """History variables before loading."""
        return None

    def respond(self, points: Array, displacement: Array, state: Any) -> tuple[Array, Array, Any]:
        """Internal force (count, size), tangent and new state, from the last converged state."""
        stiffness = self.stiffness(points)
        return np.einsum("eij,ej->ei", stiffness, displacement), stiffness, state

    def mass(self, points: Array) -> Array | None:
        """Mass (t), shaped like the stiffness."""
        return None

    def damping(self, points: Array) -> Array | None:
        """Viscous damping (kN·s/m), shaped like the stiffness."""
        return None

    def outputs(self, points: Array, displacement: Array, state: Any) -> dict[str, Quantity]:
        """Named results for tables and VTK, each of shape (count,) or (count, 3)."""
        return {}

    def scaled(self, quantity: str, factor: Array) -> "Element":
        """A copy with "stiffness" or "limit" multiplied by one factor per element."""
        raise InputError(f"{type(self).__name__} in part '{self.part}' cannot scale {quantity}")
