"""The few numbers that the quick methods take from a model. What they cannot take is refused."""

from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem.ground.layers import Ground
from pilefem.model.loads import Load, PointLoad, Pressure
from pilefem.model.model import Model
from pilefem.model.pile_set import PileSet
from pilefem.model.piles import Piles
from pilefem.model.raft import Raft

_MEND = 'use the "static" or "impedance" analysis'


class Foundation(NamedTuple):
    """Equal vertical piles `at` (n, 2), with the raft and the loads of one case."""

    ground: Ground
    at: Array
    diameter: float
    length: float
    young: float
    wall_thickness: float | None
    pinned: bool
    raft: Raft | None
    loads: list[Load]

    def pile(self) -> dict[str, Any]:
        """The arguments that describe one pile to a formula."""
        return {
            key: getattr(self, key) for key in ("diameter", "length", "young", "wall_thickness")
        }

    def rectangle(self) -> tuple[Array, Array]:
        """The centre and size of a raft that bears on the ground, with its piles under it."""
        if self.raft is None or not self.raft.contact:
            raise InputError("this method needs a raft that bears on the ground; add one", "raft")
        low, high = np.reshape(self.raft.polygon.bounds, (2, 2))
        if self.raft.polygon.area < 0.999 * np.prod(high - low):
            raise InputError(f"this method needs a rectangle along x and y; {_MEND}", "raft")
        for x, y in self.at[((self.at < low) | (self.at > high)).any(axis=1)][:1]:
            raise InputError(f"the pile at ({x:g}, {y:g}) is outside the raft; move it", "piles")
        # A square grid that fills the raft has a variance of (size² − spacing²)/12 each way.
        size = high - low
        even = np.sqrt(np.maximum(size**2 - np.prod(size) / len(self.at), 0) / 12)
        offset = np.abs(self.at.mean(axis=0) - (low + high) / 2)
        if (np.maximum(offset, np.abs(self.at.std(axis=0) - even)) > 0.08 * size).any():
            warn("the piles are not spread evenly under the raft, as this method assumes")
        return (low + high) / 2, size

    def vertical_load(self, point_loads: bool) -> float:
        """The sum (kN) of pressures on the whole raft, and of point loads if they are allowed."""
        total = 0.0
        for load in self.loads:
            whole = isinstance(load, Pressure) and load.outline is None and self.raft is not None
            if load.acts_sideways or not (whole or (point_loads and isinstance(load, PointLoad))):
                takes = "a pressure on the whole raft" + " or vertical point loads" * point_loads
                raise InputError(f"this method takes only {takes}; {_MEND}", "loads")
            if isinstance(load, Pressure) and self.raft is not None:
                total += load.pressure * self.raft.polygon.area
            elif isinstance(load, PointLoad):
                total += load.vertical
        if len({load.case for load in self.loads}) != 1:
            raise InputError("this method takes exactly one load case; give one", "loads")
        return total


def foundation_in(model: Model) -> Foundation:
    """What a model holds, if a quick method can stand for it."""
    for item in (*model.components, *model.elements):
        if not isinstance(item, Piles | Raft | Load):
            raise InputError(f"a quick method cannot take a {type(item).__name__}; {_MEND}")
    groups = [each.as_arrays() for each in model.components if isinstance(each, Piles)]
    if model.ground is None or not groups:
        raise InputError("is missing; add it", "piles" if model.ground else "ground")
    piles = reduce(PileSet.joined, groups)
    for key in ("diameter", "length", "young", "bore"):
        if np.ptp(getattr(piles, key)):
            name = key.replace("bore", "wall_thickness")
            raise InputError(f"differs from pile to pile; {_MEND}", f"piles.{name}")
    for key, given in (("rake", piles.axis[:, :2]), ("free_length", piles.free_length)):
        if given.any():
            raise InputError(f"a quick method cannot take it; {_MEND}", f"piles.{key}")
    if len(piles) > 1 and KDTree(piles.at).query(piles.at, 2)[0][:, 1].min() < piles.diameter[0]:
        raise InputError("two piles overlap; move them apart", "piles")
    if piles.length[0] > (rock := model.ground.interfaces[-1]) + 1e-9:
        raise InputError(f"got {piles.length[0]:g}; the rock begins at {rock:g} m", "piles.length")
    if any(piles.limits) or any(layer.limits for layer in model.ground.layers):
        warn("the quick methods are elastic, and ignore all limits of strength")
    wall = float(piles.diameter[0] - piles.bore[0]) / 2 if piles.bore[0] else None
    return Foundation(
        model.ground,
        piles.at,
        float(piles.diameter[0]),
        float(piles.length[0]),
        float(piles.young[0]),
        wall,
        bool(piles.pinned.any()),
        next((each for each in model.components if isinstance(each, Raft)), None),
        [each for each in model.components if isinstance(each, Load)],
    )
