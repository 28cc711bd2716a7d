"""The result of a static analysis."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.ground.greens.base import GreensFunction
from pilefem.results.ground_field import ground_displacement
from pilefem.results.result import Result
from pilefem.results.table import Table


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StaticResult(Result):
    """Settlements, load sharing and forces under one load case."""

    greens_function: GreensFunction | None = None
    """The user's own Green's function, if any. It is not saved."""

    @property
    def settlement(self) -> Array:
        """Settlement (m) of the raft's nodes and the pile heads, at `settlement_points`."""
        return self._field("settlement")[self.arrays["top_nodes"].values]

    @property
    def settlement_points(self) -> Array:
        assert self.scene is not None
        return self.scene.points[self.arrays["top_nodes"].values]

    @property
    def displacement(self) -> Array:
        """Translations (nodes, 3) in m, z up. Raw nodes keep their numbers."""
        return self._field("displacement")

    @property
    def rotation(self) -> Array:
        """Rotations (nodes, 3) in rad."""
        return self._field("rotation")

    @property
    def pile_load_share(self) -> float | None:
        """The fraction of the vertical load that enters the pile heads; None without such load."""
        return self.summary["pile_load_share"]

    @property
    def pile_shear_share(self) -> float | None:
        """The same for the horizontal load."""
        return self.summary["pile_shear_share"]

    @property
    def angular_distortion(self) -> float | None:
        """The raft's steepest slope (rad) relative to its mean plane; None without a raft."""
        return self.summary["angular_distortion"]

    @property
    def equilibrium_error(self) -> float:
        return self.summary["equilibrium_error"]

    @property
    def piles(self) -> Table:
        """Head movements and forces, in input order."""
        return self._table("piles")

    @property
    def raft(self) -> Table:
        """Contact pressure, moments and shears, cell by cell."""
        return self._table("raft")

    def ground_displacement(self, points: ArrayLike) -> Array:
        """What the foundation adds to the ground's movement (m, z up), shape (n, 3).

        Points are rows of x, y at the surface, or of x, y and depth. Under vertical interaction
        only the vertical part is computed, so use `ground_settlement`.
        """
        if self.choices["interaction"] == "vertical":
            raise InputError('is "vertical"; use ground_settlement, or set "full"', "interaction")
        return self._ground(points)

    def ground_settlement(self, points: ArrayLike) -> Array:
        """The settlement (m) that the foundation causes at rows of x, y, or of x, y and depth."""
        return 0.0 - self._ground(points)[:, 2]

    def _ground(self, points: ArrayLike) -> Array:
        if self.inputs.get("greens_function") and self.greens_function is None:
            raise InputError("a saved result does not hold your Green's function; solve again")
        return ground_displacement(self.arrays, points, self.greens_function)

    def _field(self, name: str) -> Array:
        assert self.scene is not None
        return self.scene.fields[name].values

    def _table(self, name: str) -> Table:
        if name not in self.tables:
            raise AttributeError(f"this result has no table '{name}'; it has {list(self.tables)}")
        return self.tables[name]
