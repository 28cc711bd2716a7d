"""Collects the nodes, elements, supports and loads that components make."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError, place, suggestion
from pilefem.elements.base import CELL_CORNERS, Element
from pilefem.ground.layers import Ground
from pilefem.model.constraints import Constraints
from pilefem.model.pile_set import PileSet
from pilefem.model.rigid import rigid_motion

if TYPE_CHECKING:
    from pilefem.model.model import Model
    from pilefem.model.slab import Slab
    from pilefem.model.system import System

AnyElement = TypeVar("AnyElement", bound=Element)
Movement = Callable[[Array], Array]
DEFAULT_CASE = "default"
_ROUNDING = 0.005  # m: a point this near a pile's axis is on it


def dof_indices(nodes: ArrayLike, dofs: Sequence[str] = DOFS) -> Array:
    """Full indices, 6·node + component, with one more axis than `nodes`."""
    if isinstance(dofs, str):
        raise InputError(f'got "{dofs}"; give a tuple of names, such as ("uz",)', "dofs")
    for name in dofs:
        if name not in DOFS:
            raise InputError(f"unknown degree of freedom '{name}'; {suggestion(name, DOFS)}")
    return 6 * np.asarray(nodes, dtype=int)[..., None] + [DOFS.index(name) for name in dofs]


class Builder:
    """What a component's `build` works on.

    `vertical` says that only vertical interaction is wanted, and `max_frequency` (Hz) is the
    highest that the mesh must resolve.
    """

    def __init__(self, model: "Model", vertical: bool, max_frequency: float) -> None:
        self.model = model
        self.vertical, self.max_frequency = vertical, max_frequency
        self.points = np.zeros((0, 3))
        self.elements: list[Element] = []
        self.constraints = Constraints()
        self.forces: dict[str, list[tuple[Array, Array]]] = {}
        self.movements: dict[str, list[Movement]] = {}
        self.named_nodes: dict[str, int] = {}
        self.choices: dict[str, object] = {}
        self.piles: PileSet | None = None
        self.pile_heads = np.zeros(0, int)
        self.pile_nodes: Sequence[Array] = ()
        self.pile_elements: Sequence[Element] = ()
        self.slab: Slab | None = None
        self.checks: list[Callable[[System], None]] = []

    @property
    def ground(self) -> Ground:
        if self.model.ground is None:
            raise InputError("is missing; piles, rafts and basements need layers", "ground")
        return self.model.ground

    @property
    def excavations(self) -> list[tuple[shapely.Polygon, float]]:
        """The outline and depth (m) of each basement."""
        return [each.excavation for each in self.model.components if each.excavation]

    def add_nodes(self, points: ArrayLike) -> Array:
        """Add nodes at (n, 3) points and return their numbers."""
        added = as_points(points)
        self.points = np.concatenate([self.points, added])
        return np.arange(len(self.points) - len(added), len(self.points))

    def add(self, element: AnyElement) -> AnyElement:
        """Add an element object."""
        self._check_nodes(element.nodes, type(element).__name__)
        if element.cell_type not in (None, *CELL_CORNERS):
            raise InputError(
                f"got {element.cell_type!r}; {suggestion(str(element.cell_type), CELL_CORNERS)}",
                f"{type(element).__name__}.cell_type",
            )
        if len(element):
            self.elements.append(element)
        return element

    def fix(self, nodes: ArrayLike, dofs: Sequence[str] = DOFS) -> None:
        """Hold nodes to the far ground: still, or moving with it at their depth."""
        self._check_nodes(nodes, "support")
        self.constraints.fixed.append(dof_indices(nodes, dofs).ravel())

    def link(self, master: ArrayLike, nodes: ArrayLike, dofs: Sequence[str] = DOFS) -> None:
        """Make nodes follow a master node (one for all, or one each) as a rigid body."""
        masters, followers = np.broadcast_arrays(master, np.atleast_1d(nodes))
        self._check_nodes([masters, followers], "rigid link")
        motion = rigid_motion(self.points[followers] - self.points[masters])
        self.constraints.tie(
            dof_indices(followers, dofs).ravel(),
            np.repeat(dof_indices(masters), len(dofs), axis=0),
            motion[:, dof_indices(0, dofs)].reshape(-1, 6),
        )

    def attach(self, node: int, radius: float = 0.0) -> None:
        """Join a node rigidly to the foundation at its place in plan.

        On a flexible raft the joint spreads over a disc of the given radius (m). Without a raft
        it goes to the pile head at that place.
        """
        self._check_nodes(node, "joint")
        if self.slab is not None:
            self.slab.attach(self, np.array([node]), np.array([radius]), DOFS)
            return
        self.link(self._head_at(*self.points[node, :2]), node)

    def node_at(self, x: float, y: float, diameter: float = 0.0) -> int:
        """A new node joined to the raft or a pile head, over a column of this diameter (m)."""
        if self.slab is not None:
            point = np.array([x, y, self.slab.level])
        else:
            point = self.points[self._head_at(x, y)].copy()
            if np.hypot(*(point[:2] - (x, y))) > _ROUNDING:
                point[:2] = x, y
        node = int(self.add_nodes(point)[0])
        self.attach(node, diameter / 2)
        return node

    def raw_nodes(self, nodes: Sequence[int], key: str) -> Sequence[int]:
        """Check numbers that a user gave: any others would fall on nodes that components made."""
        if (highest := max(nodes, default=-1)) >= (count := len(self.model.nodes)):
            made = f"they run from 0 to {count - 1}" if count else "there are none"
            raise InputError(f"node {highest} does not exist among the raw nodes; {made}", key)
        return nodes

    def node_number(self, node: int | str) -> int:
        """A node's number, from a raw node's or from a name that a component gave it."""
        if not isinstance(node, str):
            return self.raw_nodes([node], "node")[0]
        if node not in self.named_nodes:
            mend = suggestion(node, self.named_nodes) if self.named_nodes else "give a number"
            raise InputError(f"no node is named '{node}'; {mend}", "node")
        return self.named_nodes[node]

    def set_pile_mesh(self, nodes: Sequence[Array], elements: Sequence[Element]) -> None:
        """Record each pile's nodes, head first, and the elements that hang from those nodes."""
        self.pile_nodes, self.pile_elements = nodes, [each for each in elements if len(each)]
        self.pile_heads = np.array([chain[0] for chain in nodes])

    def add_forces(self, nodes: ArrayLike, forces: ArrayLike, case: str = DEFAULT_CASE) -> None:
        """Add six components (kN, kN·m; z up) at each node to a load case."""
        self._check_nodes(nodes, "load")
        indices = dof_indices(nodes)
        values = np.broadcast_to(np.asarray(forces, dtype=float), indices.shape)
        self.forces.setdefault(case, []).append((indices.ravel(), values.ravel()))

    def add_ground_movement(self, movement: Movement, case: str = DEFAULT_CASE) -> None:
        """Add a free-field displacement, from points (n, 3) to metres (n, 3), to a load case."""
        self.forces.setdefault(case, [])
        self.movements.setdefault(case, []).append(movement)

    def _head_at(self, x: float, y: float) -> int:
        if self.piles is not None:
            gaps = np.hypot(*(self.piles.at - (x, y)).T) - self.piles.diameter / 2
            if gaps.min() <= 0:
                return int(self.pile_heads[gaps.argmin()])
        raise InputError(f"{place((x, y))} is on no raft or pile head; move it onto one", "at")

    def _check_nodes(self, nodes: ArrayLike, user: str) -> None:
        numbers = np.asarray(nodes)
        unknown = numbers[(numbers < 0) | (numbers >= len(self.points))]
        if unknown.size:
            raise InputError(f"node {unknown[0]} does not exist; use those from add_nodes", user)


def as_points(points: ArrayLike) -> Array:
    """Check that these are finite (x, y, z) rows."""
    rows = np.atleast_2d(np.asarray(points, dtype=float))
    if rows.ndim != 2 or rows.shape[1] != 3 or not np.isfinite(rows).all():
        raise InputError(f"got shape {rows.shape}; give finite rows of x, y, z", "points")
    return rows
