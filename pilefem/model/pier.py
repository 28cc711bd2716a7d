"""A bridge pier: a column on the foundation that carries the deck's mass."""

from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from pilefem._core.arrays import DOFS, GRAVITY, Array
from pilefem._core.errors import InputError
from pilefem._core.spec import NonNegative, Point, Poisson, Positive
from pilefem.elements.lumped import PointMass
from pilefem.elements.nonlinear_beam import GAUSS, NonlinearBeam
from pilefem.materials.bending import MomentCurvature
from pilefem.materials.cautions import material_cautions
from pilefem.materials.laws import Takeda
from pilefem.model.builder import Builder
from pilefem.model.component import Component
from pilefem.model.highway_springs import OUT_OF_PLANE
from pilefem.model.raft import Raft

_SEGMENTS = 4  # above the hinge


class Pier(Component):
    """A column `at` (x, y), of `size` (along x, along y) or `diameter`, with a deck on top.

    The column is `height` long, and starts at the top of the raft. `deck_mass` (t) lies
    `deck_offset` above its top, on a rigid arm. The weight of both is in the default load case.

    `bending` is the law for sway along x, and `bending_y` along y; a round or square column takes
    the first for both. Without a law the column is elastic with its gross section. Yielding
    gathers in a hinge of `hinge_length`; the default is 0.2·h − 0.1·D, within 0.1·D to 0.5·D, where
    h is the height up to the deck's mass, and D the diameter or the shorter side.
    """

    superstructure: ClassVar[bool] = True

    height: Positive
    deck_mass: NonNegative
    young: Positive
    size: tuple[Positive, Positive] | None = None
    diameter: Positive | None = None
    at: Point = (0.0, 0.0)
    deck_offset: NonNegative = 0.0
    poisson: Poisson = 0.2
    density: NonNegative = 2.5
    bending: MomentCurvature | None = None
    bending_y: MomentCurvature | None = None
    hinge_length: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._exactly_one("size", "diameter")
        if (self.hinge_length or 0) > 0.4 * self.height:
            raise InputError("must be at most 0.4 of the height", "hinge_length")
        return self

    def cautions(self) -> list[str]:
        found = material_cautions("a pier", self.young, self.density)
        if self.deck_mass > 5e4:
            found.append(f"deck_mass = {self.deck_mass:g} is unusual; the unit is t")
        return found

    def build(self, builder: Builder) -> None:
        plane: Literal["xz"] | None = "xz" if builder.choices.get("plane") else None
        if plane and builder.slab is not None and self.at[1]:
            raise InputError(f"got y = {self.at[1]:g}; a plane model needs y = 0", "pier.at")
        area, inertia, torsion = self._section()
        try:
            seat = builder.node_at(*self.at, float(np.sqrt(4 * area / np.pi)))
        except InputError as error:
            raise error.within("pier") from None
        heights = np.append(0, np.linspace(2 * self._hinge, self.height, _SEGMENTS + 1))
        rises = _raft_top(builder) + np.append(heights, self.height + self.deck_offset)
        *column, deck = builder.add_nodes(builder.points[seat] + rises[:, None] * (0, 0, 1))
        builder.link([seat, column[-1]], [column[0], deck])
        if not (plane or self._bendings[1]) and self.bending:
            builder.choices["pier_along_y"] = "elastic"
        if plane:
            builder.fix(column[-1], OUT_OF_PLANE)  # so that a load across the plane is recognised
        beams = NonlinearBeam(
            np.column_stack([column[:-1], column[1:]]),
            self._law(self.young * inertia[: 1 if plane else 2]),
            self.young * area,
            self.young / (2 + 2 * self.poisson) * torsion,
            self.density * area,
            plane=plane,
            part="pier",
        )
        beams.traced = np.arange(0, beams.points_each, 2)
        builder.add(beams)
        dofs = ("ux", "uz") if plane else DOFS[:3]
        builder.add(PointMass([[deck]], self.deck_mass, dofs=dofs, part="pier"))
        halves = np.repeat(self.density * area * np.diff(heights) / 2, 2)
        weights = GRAVITY * np.append(halves, self.deck_mass)
        builder.add_forces(np.append(beams.nodes, deck), -weights[:, None] * np.eye(6)[2])
        others = sum(name.startswith("deck") for name in builder.named_nodes)
        builder.named_nodes[f"deck_{others + 1}" if others else "deck"] = int(deck)

    @property
    def _hinge(self) -> float:
        depth = self.diameter or min(self.size or ())
        usual = np.clip(
            0.2 * (self.height + self.deck_offset) - 0.1 * depth, 0.1 * depth, depth / 2
        )
        return self.hinge_length or min(float(usual), 0.4 * self.height)

    @property
    def _bendings(self) -> tuple[MomentCurvature | None, MomentCurvature | None]:
        alike = self.size is None or self.size[0] == self.size[1]
        return self.bending, self.bending_y or (self.bending if alike else None)

    def _section(self) -> tuple[float, Array, float]:
        """Area, second moments for sway along x and y, and the torsion constant."""
        if self.diameter is not None:
            inertia = np.pi / 64 * self.diameter**4
            return np.pi / 4 * self.diameter**2, np.full(2, inertia), 2 * inertia
        sides = np.array(self.size)
        area, ratio = sides.prod(), sides.min() / sides.max()
        torsion = area * sides.min() ** 2 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))
        return area, area * sides**2 / 12, torsion

    def _law(self, gross: Array) -> Takeda:
        """The law at every point, for sway along x and, if `gross` has two values, along y."""
        given = self._bendings[: len(gross)]
        if len({each.inner_loops for each in given if each}) > 1:
            raise InputError("must be the same as in bending", "pier.bending_y.inner_loops")
        laws = [
            Takeda(stiffness, np.inf) if each is None else each.law(stiffness)
            for each, stiffness in zip(given, gross, strict=True)
        ]
        values = {
            key: np.tile(np.repeat([vars(law)[key] for law in laws], 2), _SEGMENTS + 1)
            for key in vars(laws[0]).keys() - {"inner_loops"}
        }
        law = Takeda(**values, inner_loops=all(each.inner_loops for each in laws))
        # The hinge's section lies a little above the base, yet must yield when the base would.
        weaker = np.ones(len(law.stiffness))
        lever = self.height + self.deck_offset
        weaker[: 2 * len(laws) : 2] = 1 - 2 * self._hinge * GAUSS[0] / lever
        return law.scaled("limit", weaker)


def _raft_top(builder: Builder) -> float:
    """Height of the raft's top above its nodes, which are at a flexible raft's mid-plane."""
    rafts = [each for each in builder.model.components if isinstance(each, Raft)]
    return sum((each.thickness or 0.0) * (1.0 if each.rigid else 0.5) for each in rafts)
