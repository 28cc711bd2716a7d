"""Ways to join a foundation to the ground."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import warn
from pilefem.elements.base import Element
from pilefem.elements.boundary import FarField, PatchBoundary, ShaftBoundary, TipBoundary
from pilefem.ground.layers import Soil
from pilefem.model.builder import Builder
from pilefem.model.component import Component, Order
from pilefem.model.local_springs import raft_springs, shaft_springs, tip_springs
from pilefem.model.pile_checks import check_continuum_range
from pilefem.model.pile_mesh import PileMesh, mesh_piles, pile_members
from pilefem.model.pile_set import PileSet

if TYPE_CHECKING:
    from pilefem.model.model import Model

_ROCK_OVER_PILE = 50  # in modulus


class GroundModel(Component):
    """Turns `builder.piles` into elements, and says how a raft bears on the ground."""

    order: ClassVar[int] = Order.PILES

    def stands_on_vertical_forces(self, model: "Model") -> bool:
        """Whether the model may be analysed with piles as bars."""
        return False

    def add_raft_contact(self, builder: Builder, patches: Sequence[PatchBoundary]) -> None:
        """Put the raft's contact patches into the model."""
        for block in patches:
            builder.add(block)


class _ElasticGround(GroundModel):
    """Meshes the piles, and leaves their contact with the ground to a subclass."""

    _name: ClassVar[str]
    _continuum: ClassVar[bool] = True

    def stands_on_vertical_forces(self, model: "Model") -> bool:
        return not any(each.tips_over(model) for each in model.components)

    def build(self, builder: Builder) -> None:
        builder.choices["ground_model"] = self._name
        if (piles := builder.piles) is None:
            return
        mesh = mesh_piles(builder, piles)
        displaced = _displaced_soil(builder, piles, mesh) if self._continuum else np.zeros(1)
        members = pile_members(builder, piles, mesh, displaced)
        on_rock = -builder.points[mesh.tips, 2] > builder.ground.interfaces[-1] - 1e-3
        shaft, tip = _shafts(builder, piles, mesh), _tips(builder, piles, mesh, ~on_rock)
        elements = [members, *self._contact(builder, shaft, tip)]
        if on_rock.any():
            seated = _tips(builder, piles, mesh, on_rock)
            elements += _hold_on_rock(builder, seated, piles.young[on_rock])
        for element in elements:
            builder.add(element)
        builder.set_pile_mesh(mesh.chains, elements)
        builder.choices["segments_per_pile"] = max(map(len, mesh.chains)) - 1

    def _contact(self, builder: Builder, shaft: ShaftBoundary, tip: TipBoundary) -> list[Element]:
        raise NotImplementedError


class BoundaryElements(_ElasticGround):
    """The ground as a continuum: every patch moves every other through the Green's function."""

    _name: ClassVar[str] = "boundary elements"

    def _contact(self, builder: Builder, shaft: ShaftBoundary, tip: TipBoundary) -> list[Element]:
        return [shaft, tip]


class LoadTransfer(_ElasticGround):
    """Independent springs to a fixed far ground: no interaction, and no radiation of waves."""

    _name: ClassVar[str] = "load transfer"
    _continuum: ClassVar[bool] = False

    def _contact(self, builder: Builder, shaft: ShaftBoundary, tip: TipBoundary) -> list[Element]:
        bears = any(element.part == "raft_springs" for element in builder.elements)
        if builder.piles is not None and len(builder.piles) + bears > 1:
            warn(
                "load-transfer springs ignore interaction through the ground, "
                "so a pile group or piled raft comes out too stiff"
            )
        springs: list[Element] = [shaft_springs(builder, shaft), tip_springs(builder, tip)]
        for each in springs:
            builder.fix(each.nodes[:, -1], each.dofs)
        return springs

    def add_raft_contact(self, builder: Builder, patches: Sequence[PatchBoundary]) -> None:
        area = sum(block.areas(builder.points[block.nodes]).sum() for block in patches)
        for block in patches:
            springs = builder.add(raft_springs(builder, block, area))
            builder.fix(springs.nodes[:, -1], springs.dofs)


class NearAndFarField(_ElasticGround):
    """Load-transfer springs next to each pile, and boundary elements for the ground beyond."""

    _name: ClassVar[str] = "near-field springs and far-field boundary elements"

    def _contact(self, builder: Builder, shaft: ShaftBoundary, tip: TipBoundary) -> list[Element]:
        pairs = (shaft_springs(builder, shaft), shaft), (tip_springs(builder, tip), tip)
        for springs, surface in pairs:
            builder.add(FarField(springs, surface, builder.points))
        return [springs for springs, _ in pairs]


def _shafts(builder: Builder, piles: PileSet, mesh: PileMesh) -> ShaftBoundary:
    owner = mesh.pile[mesh.depth > 0]
    shaft = ShaftBoundary(
        mesh.segments[mesh.depth > 0], piles.diameter[owner], vertical=builder.vertical
    )
    return shaft.with_limits(piles.limits[owner])


def _tips(builder: Builder, piles: PileSet, mesh: PileMesh, chosen: Array) -> TipBoundary:
    bore = (piles.bore * piles.open_tip)[chosen]
    tip = TipBoundary(
        mesh.tips[chosen, None], piles.diameter[chosen], bore, vertical=builder.vertical
    )
    tip.direction = piles.axis[chosen]
    return tip.with_limits(piles.limits[chosen])


def _hold_on_rock(builder: Builder, tip: TipBoundary, young: Array) -> list[Element]:
    """Fix tips to rigid rock, or seat them on very stiff springs where limits may release them."""
    if not (any(tip.limits) or builder.ground.layers[-1].limits):
        builder.fix(tip.nodes[:, 0], tip.dofs)
        return []
    nothing = np.zeros(len(tip))
    springs = tip_springs(builder, tip, Soil(_ROCK_OVER_PILE * young, nothing, nothing, nothing))
    builder.fix(springs.nodes[:, -1], springs.dofs)
    return [springs]


def _displaced_soil(builder: Builder, piles: PileSet, mesh: PileMesh) -> Array:
    """Mass per length (t/m) of the soil that each segment replaces; an open pipe keeps its plug."""
    soil, embedded = builder.ground.soil_at(np.maximum(mesh.depth, 0)), mesh.depth > 0
    heights = -np.diff(builder.points[mesh.segments, 2]).ravel() * embedded
    mean_young = np.bincount(mesh.pile, heights * soil.young) / np.bincount(mesh.pile, heights)
    check_continuum_range(builder, piles, mean_young)
    area = np.pi / 4 * (piles.diameter**2 - piles.open_tip * piles.bore**2)
    return soil.density * area[mesh.pile] * embedded
