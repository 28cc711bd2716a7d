"""The geometry of a result and the fields on it, ready for VTK and for drawings."""

from dataclasses import dataclass, field

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity


@dataclass(frozen=True, eq=False)
class Cells:
    """Cells of one meshio type in one part ("raft", "piles", "wall"), with one value each."""

    part: str
    cell_type: str
    nodes: Array
    fields: dict[str, Quantity] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Scene:
    """Points (n, 3) and cells. Fields have shape (n,) or (n, 3).

    A history adds `times` (s) and `frames`: point fields with a leading time axis.
    """

    points: Array
    cells: tuple[Cells, ...]
    fields: dict[str, Quantity] = field(default_factory=dict)
    times: Array | None = None
    frames: dict[str, Quantity] = field(default_factory=dict)
