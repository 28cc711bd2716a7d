"""Forces on the foundation. `vertical` is positive downward; moments follow the right hand."""

from typing import ClassVar

import numpy as np
import shapely
from pydantic import Field

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import Index, NonNegative, Number, Point, Vector
from pilefem.model.builder import DEFAULT_CASE, Builder
from pilefem.model.component import Component, Order
from pilefem.model.outline import polygon_from
from pilefem.model.slab import Slab


class Load(Component):
    """Loads with the same `case` act together, and apart from all others."""

    order: ClassVar[int] = Order.LOADS

    case: str = Field(default=DEFAULT_CASE, min_length=1)


class _Force(Load):
    horizontal: Point = (0.0, 0.0)

    @property
    def acts_sideways(self) -> bool:
        return any(self.horizontal)

    def _vector(self, builder: Builder, vertical: float) -> Array:
        if builder.vertical and any(self.horizontal):
            raise InputError('got "vertical", but a load is horizontal; use "full"', "interaction")
        return np.array([*self.horizontal, -vertical])

    def _slab(self, builder: Builder) -> Slab:
        if builder.slab is None:
            raise InputError(
                f"a {type(self).__name__} needs a raft; add one, or load the pile heads with `at`",
                "loads",
            )
        return builder.slab


class Pressure(_Force):
    """A uniform downward `pressure` and `horizontal` traction (kPa) on the raft or a patch."""

    pressure: Number = Field(kw_only=False)
    outline: tuple[Point, ...] | None = None

    def build(self, builder: Builder) -> None:
        slab = self._slab(builder)
        region = slab.outline
        if self.outline is not None:
            patch = polygon_from(self.outline, "loads.outline")
            region = patch.intersection(slab.outline)
            outside = patch.difference(shapely.Polygon(slab.outline.exterior)).area
            if outside > 1e-3 * patch.area or not region.area:
                raise InputError(
                    f"{outside or patch.area:.3g} m² of the patch is off the raft; move it inside",
                    "loads.outline",
                )
        slab.spread(builder, region, self._vector(builder, self.pressure), self.case)


class LineLoad(_Force):
    """A load in kN/m along a `line` through two or more (x, y) points on the raft."""

    line: tuple[Point, ...] = Field(kw_only=False, min_length=2)
    vertical: Number = 0.0

    def build(self, builder: Builder) -> None:
        slab, line = self._slab(builder), shapely.LineString(self.line)
        if not line.length:
            raise InputError("has no length; give two different points", "loads.line")
        outside = line.difference(slab.outline.buffer(slab.tolerance)).length
        if outside:
            raise InputError(f"{outside:.3g} m of it is off the raft; move it inside", "loads.line")
        slab.spread(builder, line, self._vector(builder, self.vertical), self.case)


class _Concentrated(_Force):
    vertical: Number = 0.0
    moment: Vector = (0.0, 0.0, 0.0)

    @property
    def acts_sideways(self) -> bool:
        return any(self.horizontal) or any(self.moment)

    def _apply(self, builder: Builder, node: int) -> None:
        builder.add_forces(node, [*self._vector(builder, self.vertical), *self.moment], self.case)


class PointLoad(_Concentrated):
    """Forces (kN) and moments (kN·m) `at` (x, y) on the raft or a pile head.

    On a flexible raft they spread over a column of the given `diameter` (m).
    """

    at: Point = Field(kw_only=False)
    diameter: NonNegative = 0.0

    @property
    def stands_at(self) -> Array:
        return np.array([*self.at, self.diameter])

    def build(self, builder: Builder) -> None:
        try:
            if builder.slab is not None:
                builder.slab.require_on(np.array([self.at]), "the load")
            self._apply(builder, builder.node_at(*self.at, self.diameter))
        except InputError as error:
            raise error if error.key == "interaction" else error.within("loads") from None


class NodeLoad(_Concentrated):
    """Forces (kN) and moments (kN·m) on a node, given by its number or a name such as "deck"."""

    node: Index | str = Field(kw_only=False)

    def build(self, builder: Builder) -> None:
        self._apply(builder, builder.node_number(self.node))
