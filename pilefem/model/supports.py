"""Supports, rigid links and joints."""

from typing import Literal, Self

from pydantic import Field, model_validator

from pilefem._core.spec import Index, NonNegative, Point
from pilefem.model.builder import Builder
from pilefem.model.component import Component

Dof = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
_ALL: tuple[Dof, ...] = ("ux", "uy", "uz", "rx", "ry", "rz")


class Support(Component):
    """Holds `dofs` of raw `nodes`, or of the foundation `at` points (x, y), to the far ground."""

    nodes: tuple[Index, ...] | None = Field(default=None, kw_only=False)
    at: tuple[Point, ...] | None = None
    dofs: tuple[Dof, ...] = Field(default=_ALL, min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._exactly_one("nodes", "at")
        return self

    @property
    def stands_at(self) -> list[tuple[float, ...]]:
        return [(*point, 0.0) for point in self.at or ()]

    @property
    def acts_sideways(self) -> bool:
        return self.at is not None and self.dofs != ("uz",)

    def build(self, builder: Builder) -> None:
        placed = [builder.node_at(*point) for point in self.at or ()]
        builder.fix(placed or builder.raw_nodes(self.nodes or (), "supports.nodes"), self.dofs)


class RigidLink(Component):
    """Makes `dofs` of raw `nodes` follow the `master` node as a rigid body."""

    master: Index = Field(kw_only=False)
    nodes: tuple[Index, ...] = Field(kw_only=False, min_length=1)
    dofs: tuple[Dof, ...] = Field(default=_ALL, min_length=1)

    @property
    def acts_sideways(self) -> bool:
        return False

    def build(self, builder: Builder) -> None:
        builder.raw_nodes([self.master, *self.nodes], "links")
        builder.link(self.master, self.nodes, self.dofs)


class Joint(Component):
    """Joins raw `nodes` rigidly to the raft or pile head at their places in plan.

    On a flexible raft each joint spreads over a column of the given `diameter` (m).
    """

    nodes: tuple[Index, ...] = Field(kw_only=False, min_length=1)
    diameter: NonNegative = 0.0

    @property
    def acts_sideways(self) -> bool:
        return False

    def build(self, builder: Builder) -> None:
        for node in builder.raw_nodes(self.nodes, "joints.nodes"):
            builder.attach(node, self.diameter / 2)
