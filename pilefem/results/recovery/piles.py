"""Forces and movements along the piles."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.model.builder import dof_indices
from pilefem.model.pile_set import PileSet
from pilefem.results.recovery.solution import Solution
from pilefem.results.scene import Cells
from pilefem.results.table import Table


class PileForces:
    """Section forces at every pile node: what the part above puts on the part below."""

    def __init__(self, solution: Solution, piles: PileSet) -> None:
        system = solution.system
        self.piles, self.nodes = piles, np.concatenate(system.pile_nodes)
        counts = np.array([len(chain) for chain in system.pile_nodes])
        self.pile = np.repeat(np.arange(len(piles)), counts)
        self.tips = np.cumsum(counts) - 1
        self.heads = self.tips - counts + 1
        self.points, self.motion = system.points[self.nodes], solution.by_node[self.nodes]
        # Piles lumped in one row share their nodes, and each takes an equal part.
        self.forces = (
            _section_forces(solution)[self.nodes] / np.bincount(self.nodes)[self.nodes, None]
        )
        self.points[:, :2] += (piles.at - self.points[self.heads, :2])[self.pile]
        self.axial = np.vecdot(piles.axis[self.pile], self.forces[:, :3])
        self.upper = np.flatnonzero(self.pile[1:] == self.pile[:-1])

    @property
    def head_forces(self) -> Array:
        return self.forces[self.heads]

    def largest(self) -> Array:
        """The largest size of axial force, shear and moment along each pile, shape (piles, 3)."""
        sizes = np.column_stack([np.abs(self.axial), self._shear_size, self._bending])
        return np.maximum.reduceat(sizes, self.heads)

    def head_table(self) -> Table:
        heads = self.heads
        plan = {"x": Quantity(self.piles.at[:, 0], "m"), "y": Quantity(self.piles.at[:, 1], "m")}
        return Table(
            {
                "pile": Quantity(np.arange(len(self.piles))),
                **plan,
                **{name: Quantity(values[heads], unit) for name, (values, unit) in self._columns()},
                "tip_load": Quantity(self.axial[self.tips], "kN"),
                "max_moment": Quantity(self.largest()[:, 2], "kN·m"),
            }
        )

    def profile_table(self) -> Table:
        """Values at the nodes."""
        depth = Quantity(0.0 - self.points[:, 2], "m")
        return Table({"pile": Quantity(self.pile), "depth": depth, **dict(self._columns())})

    def shaft_table(self) -> Table:
        """Means over each segment. Friction is positive where the ground holds the pile up."""
        upper, lower, pile = self.upper, self.upper + 1, self.pile[self.upper]
        length = np.linalg.norm(self.points[lower] - self.points[upper], axis=1)
        shed = (self.forces[upper, :3] - self.forces[lower, :3]) / length[:, None]
        friction = np.vecdot(shed, self.piles.axis[pile])
        across = shed - friction[:, None] * self.piles.axis[pile]
        return Table(
            {
                "pile": Quantity(pile),
                "depth": Quantity(-(self.points[upper, 2] + self.points[lower, 2]) / 2, "m"),
                "length": Quantity(length, "m"),
                "shaft_friction": Quantity(friction / (np.pi * self.piles.diameter[pile]), "kPa"),
                "lateral_load_x": Quantity(across[:, 0], "kN/m"),
                "lateral_load_y": Quantity(across[:, 1], "kN/m"),
            }
        )

    def cells(self) -> Cells:
        upper, lower, pile = self.upper, self.upper + 1, self.pile[self.upper]
        fields = {
            "pile": Quantity(pile),
            "diameter": Quantity(self.piles.diameter[pile], "m"),
            "axial": Quantity((self.axial[upper] + self.axial[lower]) / 2, "kN"),
            "shaft_friction": Quantity(self.shaft_table()["shaft_friction"], "kPa"),
            "shear": Quantity((self._shear_size[upper] + self._shear_size[lower]) / 2, "kN"),
            "moment": Quantity((self._bending[upper] + self._bending[lower]) / 2, "kN·m"),
        }
        return Cells(
            "piles", "line", np.column_stack([self.nodes[upper], self.nodes[lower]]), fields
        )

    @property
    def _shear(self) -> Array:
        return self.forces[:, :3] - self.axial[:, None] * self.piles.axis[self.pile]

    @property
    def _shear_size(self) -> Array:
        return np.linalg.norm(self._shear, axis=1)

    @property
    def _bending(self) -> Array:
        return np.linalg.norm(np.cross(self.forces[:, 3:], self.piles.axis[self.pile]), axis=1)

    def _columns(self) -> list[tuple[str, Quantity]]:
        torque = np.vecdot(self.forces[:, 3:], -self.piles.axis[self.pile])
        return [
            ("settlement", Quantity(0.0 - self.motion[:, 2], "m")),
            ("axial", Quantity(self.axial, "kN")),
            ("deflection_x", Quantity(self.motion[:, 0], "m")),
            ("deflection_y", Quantity(self.motion[:, 1], "m")),
            ("shear_x", Quantity(self._shear[:, 0], "kN")),
            ("shear_y", Quantity(self._shear[:, 1], "kN")),
            ("moment_x", Quantity(self.forces[:, 3], "kN·m")),
            ("moment_y", Quantity(self.forces[:, 4], "kN·m")),
            ("torque", Quantity(torque, "kN·m")),
        ]


def _section_forces(solution: Solution) -> Array:
    """Per node, the sum of the forces on the pile elements that hang from it."""
    system = solution.system
    forces = np.zeros_like(solution.displacement)
    for element in system.pile_elements:
        on_first = solution.forces(element)[:, : len(element.dofs)]
        first = element.nodes[:, 0]
        if getattr(element, "spans_pile", False):  # one spring for a whole pile, on its head
            chains = {chain[0]: chain for chain in system.pile_nodes}
            on_first = np.repeat(on_first, [len(chains[head]) for head in first], axis=0)
            first = np.concatenate([chains[head] for head in first])
        np.add.at(forces, dof_indices(first, element.dofs), on_first)
    tips = np.unique([chain[-1] for chain in system.pile_nodes])
    forces = forces.reshape(-1, 6)
    forces[tips] -= solution.reactions[tips]  # a tip on rock
    return forces
