"""Movement of the ground as a load: what it would do if the foundation were not there."""

from functools import partial
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import NonNegative, Number, Point
from pilefem.ground.flexibility.footprints import area_and_centroid, joined, polygon_footprints
from pilefem.model.builder import Builder
from pilefem.model.loads import Load
from pilefem.model.meshing import mesh_outline
from pilefem.model.outline import polygon_from


class GroundMovement(Load):
    """`settlement` and `horizontal` (x, y) movement in m at increasing `depths`.

    Values are linear in between, and constant above the first depth and below the last.
    """

    depths: tuple[NonNegative, ...] = Field(kw_only=False, min_length=1)
    settlement: tuple[Number, ...] | None = None
    horizontal: tuple[Point, ...] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (np.diff(self.depths) <= 0).any():
            raise InputError(f"got {self.depths}; list them in increasing order", "depths")
        if self.settlement is None and self.horizontal is None:
            raise InputError("give settlement, horizontal or both")
        for key, values in (("settlement", self.settlement), ("horizontal", self.horizontal)):
            if values is not None and len(values) != len(self.depths):
                raise InputError(f"has {len(values)} values; give one for each depth", key)
        return self

    @property
    def acts_sideways(self) -> bool:
        return bool(np.any(self.horizontal or 0))

    def build(self, builder: Builder) -> None:
        if builder.vertical and self.acts_sideways:
            raise InputError('got "vertical", but the ground spreads; use "full"', "interaction")
        builder.add_ground_movement(self._displacement, self.case)

    def _displacement(self, points: Array) -> Array:
        profile = np.zeros((len(self.depths), 3))
        profile[:, :2], profile[:, 2] = self.horizontal or 0, np.negative(self.settlement or 0)
        return np.column_stack([np.interp(-points[:, 2], self.depths, each) for each in profile.T])


class NeighbourLoad(Load):
    """A uniform `pressure` (kPa) on the ground itself, over an `outline` at a `depth` (m)."""

    pressure: Number = Field(kw_only=False)
    outline: tuple[Point, ...]
    depth: NonNegative = 0.0

    def build(self, builder: Builder) -> None:
        from pilefem.ground.flexibility.field import displacement_at
        from pilefem.model.boundary import medium_of

        if self.depth >= (rock := builder.ground.interfaces[-1]):
            raise InputError(
                f"got {self.depth:g}; keep above the rock at {rock:g} m", "loads.depth"
            )
        polygon = polygon_from(self.outline, "loads.outline")
        mesh = mesh_outline(polygon, np.sqrt(polygon.area) / 6)
        blocks = [mesh.points[block] for block in mesh.cells]
        patches = joined([polygon_footprints(block, self.depth, self.depth) for block in blocks])
        areas = np.concatenate([area_and_centroid(block)[0] for block in blocks])
        forces = np.outer(areas, [-self.pressure] if builder.vertical else [0, 0, -self.pressure])
        medium = medium_of(builder.model, builder.vertical)
        movement = partial(displacement_at, medium, patches, forces.ravel())
        builder.add_ground_movement(movement, self.case)
