"""The piles' nodes and structural elements, and their joints with the slab."""

from typing import NamedTuple

import numpy as np
import shapely

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError
from pilefem._core.memory import require_memory
from pilefem.elements.bar import PileBar
from pilefem.elements.base import Element
from pilefem.elements.beam import Beam
from pilefem.materials.sections import CircularSection
from pilefem.model.builder import Builder
from pilefem.model.pile_checks import check_layout
from pilefem.model.pile_depths import pile_depths
from pilefem.model.pile_set import PileSet

_FREE_SEGMENTS = 4
_BYTES_PER_SEGMENT = {True: 6e3, False: 6e4}  # by whether interaction is vertical


class PileMesh(NamedTuple):
    """Each pile's nodes from the head down, and all segments with their pile and mid-depth."""

    chains: list[Array]
    segments: Array
    pile: Array
    depth: Array

    @property
    def tips(self) -> Array:
        return np.array([chain[-1] for chain in self.chains])


def pile_ends(builder: Builder, piles: PileSet) -> tuple[Array, Array]:
    """Checked head and tip coordinates. A pile inside a basement starts at its base."""
    level = piles.head_height
    for outline, depth in builder.excavations:
        inside = shapely.intersects_xy(outline, *piles.at.T)
        if piles.free_length[inside].any():
            raise InputError("a pile under the basement has none; remove it", "piles.free_length")
        level = np.where(inside, -depth, level)
    heads = np.column_stack([piles.at, level])
    tips = heads + piles.axis * (piles.length + piles.free_length)[:, None]
    check_layout(builder, piles, heads, tips)
    return heads, tips


def mesh_piles(builder: Builder, piles: PileSet) -> PileMesh:
    """Add the piles' nodes, and join their heads to the slab."""
    heads, tips = pile_ends(builder, piles)
    embedded = pile_depths(builder, piles, np.maximum(-heads[:, 2], 0), -tips[:, 2])
    above = np.linspace(1, 0, _FREE_SEGMENTS, endpoint=False)
    depths = [
        np.concatenate([-height * above, below]) if height > 0 else below
        for height, below in zip(heads[:, 2], embedded, strict=True)
    ]
    counts = [len(each) for each in depths]
    require_memory(
        sum(counts) * _BYTES_PER_SEGMENT[builder.vertical],
        f"{len(piles):,} piles in {sum(counts):,} segments",
        "use fewer piles or a coarser mesh",
    )
    pile, depth = np.repeat(np.arange(len(piles)), counts), np.concatenate(depths)
    along = (depth + heads[pile, 2]) / -piles.axis[pile, 2]
    plan = piles.at[pile] + along[:, None] * piles.axis[pile, :2]
    nodes = builder.add_nodes(np.column_stack([plan, -depth]))
    chains = np.split(nodes, np.cumsum(counts)[:-1])
    join_heads(builder, piles, np.array([chain[0] for chain in chains]))
    upper = np.flatnonzero(pile[1:] == pile[:-1])
    segments = np.column_stack([nodes[upper], nodes[upper + 1]])
    return PileMesh(chains, segments, pile[upper], (depth[upper] + depth[upper + 1]) / 2)


def join_heads(builder: Builder, piles: PileSet, heads: Array) -> None:
    """Fix or pin each head to the slab, or to the basement that it stands under."""
    if builder.slab is None:
        return
    buried = builder.points[heads, 2] < 0
    for chosen, dofs in ((~piles.pinned, DOFS), (piles.pinned, DOFS[:3])):
        if (on_slab := chosen & ~buried).any():
            builder.slab.attach(builder, heads[on_slab], piles.diameter[on_slab] / 2, dofs)
        if (chosen & buried).any():
            builder.link(builder.named_nodes["basement"], heads[chosen & buried], dofs)


def pile_members(builder: Builder, piles: PileSet, mesh: PileMesh, displaced: Array) -> Element:
    """Bars or beams, with `displaced` (t/m per segment) taken off their mass."""
    section = CircularSection(piles.diameter[mesh.pile], piles.bore[mesh.pile])
    young, poisson = piles.young[mesh.pile], piles.poisson[mesh.pile]
    members: PileBar | Beam
    if builder.vertical:
        members = PileBar(mesh.segments, young, section.area)
    else:
        shear_area = section.shear_area(poisson)
        members = Beam(mesh.segments, young, section.area, section.inertia, poisson, shear_area)
    members.part = "piles"
    # A closed pipe can be lighter than the soil it replaces, so this may be negative.
    members.mass_per_length = piles.density[mesh.pile] * section.area - displaced
    members.displaced_mass = displaced
    return members
