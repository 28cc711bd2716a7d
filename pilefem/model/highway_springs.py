"""The ground as the springs of the Japanese highway-bridge specifications."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from pydantic import StrictBool

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem._core.spec import NonNegative, Positive
from pilefem.elements.boundary import PatchBoundary
from pilefem.elements.lumped import PointMass
from pilefem.elements.pile_rows import AxialSprings, PileRows
from pilefem.elements.spring import Spring
from pilefem.ground import highway
from pilefem.materials.bending import MomentCurvature
from pilefem.materials.law import Law
from pilefem.materials.laws import ElasticPlastic
from pilefem.model.builder import Builder
from pilefem.model.ground_models import GroundModel
from pilefem.model.highway_rows import (
    Row,
    enclosed_area,
    gather_rows,
    lateral_limits,
    lateral_stiffness,
)
from pilefem.model.pile_mesh import pile_ends
from pilefem.model.pile_set import PileSet
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System

IN_PLANE, OUT_OF_PLANE = ("ux", "uz", "ry"), ("uy", "rx", "rz")


class HighwaySprings(GroundModel):
    """A plane (x–z) model of cast-in-place piles under a rigid footing, after Akiyama and Suzuki.

    Equal piles at one x act as one row. Each has elastic–plastic lateral springs (k_HE, p_HU)
    and one axial spring (K_v) between its push-in and pull-out capacities, all from the layers'
    SPT values; `axial_stiffness` (kN/m), `push_in` and `pull_out` (kN) replace those of one pile.

    `bending` is that of one pile, which is otherwise elastic with its gross section.
    `linear_piles` holds it at the yield stiffness and `unlimited_push_in` lifts that limit, as in
    the paper's simulation. `enclosed_soil` adds the soil inside the group to the piles' mass.
    """

    bending: MomentCurvature | None = None
    linear_piles: StrictBool = False
    unlimited_push_in: StrictBool = False
    enclosed_soil: StrictBool = True
    tip: Literal["pinned", "free"] = "pinned"
    axial_stiffness: Positive | None = None
    push_in: Positive | None = None
    pull_out: NonNegative | None = None

    def add_raft_contact(self, builder: Builder, patches: Sequence[PatchBoundary]) -> None:
        raise InputError(
            "the highway-bridge springs give the footing no support; set it false", "raft.contact"
        )

    def build(self, builder: Builder) -> None:
        piles = _checked_piles(builder)
        rows = gather_rows(builder.ground, piles, builder.model.mesh)
        chains = [_add_chain(builder, piles, row) for row in rows]
        if self.tip == "pinned":
            builder.fix([chain[-1] for chain in chains], ("ux",))
        elements = (
            self._members(builder, piles, rows, chains),
            _lateral_springs(builder, piles, rows, chains),
            self._axial_springs(builder, piles, rows, chains),
        )
        for element in (*elements, _vertical_masses(piles, rows, chains)):
            builder.add(element)
        own = {pile: chain for row, chain in zip(rows, chains, strict=True) for pile in row.members}
        builder.set_pile_mesh([own[pile] for pile in range(len(piles))], elements)
        master = builder.named_nodes["cap"] if builder.slab else int(chains[0][0])
        builder.fix(master, OUT_OF_PLANE)
        builder.checks.append(_require_plane_loads)
        builder.choices |= {
            "ground_model": "highway-bridge springs",
            "plane": "xz",
            "pile_rows": len(rows),
            "segments_per_pile": max(map(len, chains)) - 1,
        }

    def _members(
        self, builder: Builder, piles: PileSet, rows: list[Row], chains: list[Array]
    ) -> PileRows:
        nodes = np.concatenate([np.column_stack([chain[:-1], chain[1:]]) for chain in chains])
        row = np.repeat(np.arange(len(rows)), [len(chain) - 1 for chain in chains])
        pile, copies = np.array([(each.pile, len(each.members)) for each in rows])[row].T
        mass = (piles.density * piles.section.area)[pile]
        if self.enclosed_soil:
            depth = -builder.points[nodes, 2].mean(axis=1)
            density = builder.ground.soil_at(np.maximum(depth, 0)).density * (depth > 0)
            mass += density * enclosed_area(piles) / len(piles)
        law = self._bending_law((piles.young * piles.section.inertia)[pile])
        curvature = None if self.bending is None else self.bending.yield_curvature
        members = PileRows(nodes, law, mass * copies, row, curvature)
        members.copies = copies
        return members

    def _bending_law(self, gross: Array) -> Law:
        if self.bending is None:
            return ElasticPlastic(np.repeat(gross, 2))
        if np.ptp(gross) > 1e-9 * gross[0]:
            raise InputError(
                "describes one section, but the piles differ; make them equal or remove it",
                "ground_model.bending",
            )
        law = self.bending.law(gross[0])
        return ElasticPlastic(self.bending.yield_stiffness) if self.linear_piles else law

    def _axial_springs(
        self, builder: Builder, piles: PileSet, rows: list[Row], chains: list[Array]
    ) -> AxialSprings:
        sizes = np.column_stack(
            [piles.diameter, piles.length, piles.free_length, piles.young, piles.section.area]
        )
        keys = [tuple(sizes[row.pile].tolist()) for row in rows]
        values = {key: self._axial_values(builder, *key) for key in dict.fromkeys(keys)}
        far = builder.add_nodes(builder.points[[chain[-1] for chain in chains]])
        builder.fix(far, ("uz",))
        law = ElasticPlastic(*np.array([values[key] for key in keys]).T)
        springs = AxialSprings(np.column_stack([[chain[0] for chain in chains], far]), law)
        springs.copies = np.array([len(row.members) for row in rows])
        return springs

    def _axial_values(
        self,
        builder: Builder,
        diameter: float,
        length: float,
        free_length: float,
        young: float,
        area: float,
    ) -> tuple[float, float, float]:
        stiffness, push_in, pull_out = self.axial_stiffness, self.push_in, self.pull_out
        if stiffness is None:
            embedded = highway.axial_spring(diameter, length, young, area)
            stiffness = 1 / (1 / embedded + free_length / (young * area))
        if self.unlimited_push_in:
            push_in = np.inf
        elif push_in is None:
            push_in = highway.push_in_capacity(builder.ground, diameter, length)
        if pull_out is None:
            pull_out = highway.pull_out_capacity(builder.ground, diameter, length)
        return stiffness, push_in, pull_out


def _checked_piles(builder: Builder) -> PileSet:
    if (piles := builder.piles) is None:
        raise InputError("are missing; the highway-bridge springs need them", "piles")
    if builder.vertical:
        raise InputError('got "vertical"; the highway-bridge springs need "full"', "interaction")
    if builder.excavations or not (isinstance(builder.slab, RigidSlab) or len(piles) == 1):
        raise InputError(
            "the highway-bridge springs need a footing with rigid = true, and no basement", "raft"
        )
    pile_ends(builder, piles)
    if builder.slab is not None:
        builder.slab.require_on(piles.at, "the pile")
        if abs(piles.at[:, 1].mean()) > 0.05 * piles.diameter.mean():
            warn("the piles are not centred on y = 0; a plane model ignores the twist and tilt")
    if piles.bore.any():
        warn("the highway-bridge axial spring and capacities are those of cast-in-place piles")
    if any(
        each is not None for each in (*piles.limits, *(x.limits for x in builder.ground.layers))
    ):
        warn("the highway-bridge springs take their limits from SPT values, and ignore `limits`")
    return piles


def _add_chain(builder: Builder, piles: PileSet, row: Row) -> Array:
    plan = np.tile(piles.at[row.members].mean(axis=0), (len(row.depths), 1))
    chain = builder.add_nodes(np.column_stack([plan, 0.0 - row.depths]))
    builder.link(chain[0], chain[1:], ("uz",))  # shortening is in the axial spring
    if builder.slab is not None:
        dofs = IN_PLANE[:2] if piles.pinned[row.pile] else IN_PLANE
        builder.link(builder.named_nodes["cap"], chain[0], dofs)
    return chain


def _lateral_springs(
    builder: Builder, piles: PileSet, rows: list[Row], chains: list[Array]
) -> Spring:
    cells = [len(row.edges) - 1 for row in rows]
    near = np.concatenate([chain[-1 - n : -1] for chain, n in zip(chains, cells, strict=True)])
    far = builder.add_nodes(builder.points[near])
    builder.fix(far, ("ux",))
    stiffness = lateral_stiffness(builder.ground, piles, rows)
    law = ElasticPlastic(stiffness, *lateral_limits(builder.ground, piles, rows))
    springs = Spring(np.column_stack([near, far]), law, "ux", part="lateral_springs")
    springs.copies = np.repeat([len(row.members) for row in rows], cells)
    springs.traced = np.arange(1, cells[0], 3)[:4]
    return springs


def _vertical_masses(piles: PileSet, rows: list[Row], chains: list[Array]) -> PointMass:
    each = piles.density * piles.section.area * (piles.length + piles.free_length)
    masses = [each[row.members].sum() for row in rows]
    lumps = PointMass([chain[:1] for chain in chains], masses, dofs=("uz",), part="piles")
    lumps.cell_type = None
    return lumps


def _require_plane_loads(system: System) -> None:
    reach = float(np.ptp(system.points, axis=0).max())
    for case, load in system.loads.items():
        held = system.reactions(load).reshape(-1, 6)[:, 1::2] / (1, reach, reach)
        moved = system.ground_movement(case, system.points)[:, 1]
        if np.abs(held).max() > 1e-9 * np.abs(load).sum() or moved.any():
            raise InputError(
                f"the case '{case}' acts out of the x–z plane, which the highway-bridge springs "
                "do not model; turn the foundation so that it is loaded along x, on y = 0",
                "loads",
            )
