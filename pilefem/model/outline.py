"""Shapes in plan."""

from collections.abc import Sequence
from typing import Self

import numpy as np
import shapely
from pydantic import model_validator

from pilefem._core.errors import InputError
from pilefem._core.spec import Point, Positive
from pilefem.model.component import Component

_CIRCLE_SIDES = 48


def polygon_from(points: Sequence[Sequence[float]], key: str) -> shapely.Polygon:
    """The polygon through (x, y) corners in either direction; errors name `key`."""
    corners = np.asarray(points, dtype=float).reshape(-1, 2)
    if (distinct := len(np.unique(corners, axis=0))) < 3:
        raise InputError(f"has {distinct} distinct corners; give at least three", key)
    polygon = shapely.remove_repeated_points(shapely.Polygon(corners))
    if polygon.convex_hull.area <= 1e-9 * polygon.length**2:
        raise InputError("encloses no area; give corners that are not in one line", key)
    if not polygon.is_valid:
        place = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").replace(" ", ", ")
        raise InputError(
            f"crosses or touches itself at ({place}); list the corners in order around the edge",
            key,
        )
    return shapely.orient_polygons(polygon)


def circle(diameter: float) -> shapely.Polygon:
    """A regular polygon with the circle's area, symmetric about both axes and their diagonals."""
    step = 2 * np.pi / _CIRCLE_SIDES
    angles = step * (np.arange(_CIRCLE_SIDES) - 0.5) - np.pi / 2
    radius = diameter / 2 * np.sqrt(step / np.sin(step))
    return shapely.Polygon(radius * np.column_stack([np.cos(angles), np.sin(angles)]))


class Outlined(Component):
    """A component with a shape in plan, in m.

    Give `size` (x, y) or `diameter`, both centred on the origin, or the corners of an `outline`.
    `holes` lists further outlines to cut out.
    """

    size: tuple[Positive, Positive] | None = None
    diameter: Positive | None = None
    outline: tuple[Point, ...] | None = None
    holes: tuple[tuple[Point, ...], ...] = ()

    @model_validator(mode="after")
    def _check_outline(self) -> Self:
        self._exactly_one(*self._shape_keys())
        if (self.size, self.diameter, self.outline) != (None, None, None):
            _ = self.polygon
        elif self.holes:
            raise InputError("go with size, diameter or outline; remove them", "holes")
        return self

    def _shape_keys(self) -> tuple[str, ...]:
        """The keys of which exactly one gives the shape; a subclass may add its own."""
        return ("size", "diameter", "outline")

    @property
    def polygon(self) -> shapely.Polygon:
        """The shape with its holes. A circle becomes a regular polygon of the same area."""
        shape = self._shell()
        for index, corners in enumerate(self.holes):
            hole = polygon_from(corners, key := f"holes[{index}]")
            if not shape.contains_properly(hole):
                raise InputError(
                    "reaches outside the outline, or touches it or another hole; "
                    "move it inside, or draw a notch as part of the outline",
                    key,
                )
            shape = shapely.Polygon(shape.exterior, [*shape.interiors, hole.exterior.reverse()])
        return shape

    def _shell(self) -> shapely.Polygon:
        if self.size is not None:
            x, y = self.size[0] / 2, self.size[1] / 2
            return polygon_from([(-x, -y), (x, -y), (x, y), (-x, y)], "size")
        if self.diameter is not None:
            return circle(self.diameter)
        return polygon_from(self.outline or (), "outline")
