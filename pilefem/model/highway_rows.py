"""Piles gathered in rows across the x axis, with the springs of one pile in each."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem._core.memory import require_memory
from pilefem.ground import highway
from pilefem.ground.layers import Ground
from pilefem.model.mesh import Mesh
from pilefem.model.pile_set import PileSet

_SAME_ROW = 0.05  # diameters along x, within which equal piles share their nodes
_ABREAST = 0.5  # diameters, within which piles stand side by side or one behind another
_FREE_PLACES = np.array([1, 0.97, 0.85, 0.6, 0.3])  # of the free length; short where it yields


class Row(NamedTuple):
    """Equal piles at one x. `pile` is the first of `members`.

    `edges` bound the cells, each of which lies in one layer and has a spring at its middle.
    """

    pile: int
    members: Array
    edges: Array
    depths: Array

    @property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2


def gather_rows(ground: Ground, piles: PileSet, mesh: Mesh) -> list[Row]:
    """Rows in order of x."""
    if piles.axis[:, :2].any():
        raise InputError(
            "the highway-bridge springs are for vertical piles; remove it", "piles.rake"
        )
    alike = (piles.diameter, piles.bore, piles.length, piles.young, piles.density, piles.pinned)
    keys = np.column_stack([_lines(piles, _SAME_ROW), *alike])
    row = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    rows = []
    for number in range(row.max() + 1):
        members = np.flatnonzero(row == number)
        pile = int(members[0])
        size = mesh.pile_segment or piles.diameter[pile] / 2 / mesh.refinement
        require_memory(2e4 * piles.length.sum() / size, "the piles", "use a coarser mesh")
        edges = _cell_edges(ground, piles.length[pile], size)
        top = -piles.free_length[pile] * _FREE_PLACES if piles.free_length[pile] else [0.0]
        depths = np.concatenate([top, (edges[:-1] + edges[1:]) / 2, edges[-1:]])
        rows.append(Row(pile, members, edges, depths))
    return rows


def lateral_stiffness(ground: Ground, piles: PileSet, rows: list[Row]) -> Array:
    """k_HE·D·Δz (kN/m) of every cell."""
    rigidity, found = piles.young * piles.section.inertia, []
    for row in rows:
        diameter = piles.diameter[row.pile]
        moduli = _layer_moduli(ground, diameter, rigidity[row.pile])
        found.append(moduli[ground.layer_at(row.middles)] * diameter * np.diff(row.edges))
    return np.concatenate(found)


@lru_cache(maxsize=16)
def _layer_moduli(ground: Ground, diameter: float, rigidity: float) -> Array:
    """Remembered, since the loading width takes an iteration and samples share their ground."""
    return highway.ultimate_subgrade_modulus(ground, ground.interfaces[:-1], diameter, rigidity)


def lateral_limits(ground: Ground, piles: PileSet, rows: list[Row]) -> tuple[Array, Array]:
    """p_HU·D·Δz (kN) of every cell when its pile moves toward −x, and toward +x.

    The front row is the one that leads the movement, so it changes with the direction.
    """
    line = _lines(piles, _ABREAST)
    limits: tuple[list[Array], list[Array]] = [], []
    known: dict[tuple[float, ...], Array] = {}
    for row in rows:
        diameter = float(piles.diameter[row.pile])
        gaps = np.diff(np.sort(piles.at[line == line[row.pile], 1]))
        spacing = max(float(gaps.min(initial=np.inf)), diameter)
        for found, front in zip(limits, (0, line.max()), strict=True):
            leads = bool(line[row.pile] == front)
            if (key := (diameter, row.edges[-1], spacing, leads)) not in known:
                known[key] = highway.limit_pressure(ground, row.middles, diameter, spacing, leads)
            found.append(known[key] * diameter * np.diff(row.edges))
    backward, forward = np.concatenate(limits[0]), np.concatenate(limits[1])
    if (backward != forward).any() and _is_staggered(piles, line):  # rows matter in sand alone
        warn(
            "the highway-bridge limits in sand are for piles in rows and columns; in this layout "
            "only the leading piles count as the front row, and spacing is that within each row"
        )
    return backward, forward


def _lines(piles: PileSet, diameters: float) -> Array:
    """For each pile, the number of its line across x. No line is wider than so many diameters."""
    x, width = np.unique(piles.at[:, 0]), diameters * piles.diameter.min()
    starts = [x[0]]
    while (following := np.searchsorted(x, starts[-1] + width, side="right")) < len(x):
        starts.append(x[following])
    return np.searchsorted(starts, piles.at[:, 0], side="right") - 1


def _is_staggered(piles: PileSet, line: Array) -> bool:
    """Whether some pile has no pile of the first line, or none of the last, in its column."""
    y, width = piles.at[:, 1], _ABREAST * piles.diameter.min()
    offsets = (np.abs(y[:, None] - y[line == end]).min(axis=1) for end in (0, line.max()))
    return any(each.max() > width for each in offsets)


def enclosed_area(piles: PileSet) -> float:
    """Plan area (m²) of the soil inside a band drawn round the outside of the group."""
    hull, radius = shapely.multipoints(piles.at).convex_hull, piles.diameter.mean() / 2
    perimeter = hull.length * (1 if hull.area else 2)
    whole = hull.area + perimeter * radius + np.pi * radius**2
    return max(whole - np.pi / 4 * float(piles.diameter @ piles.diameter), 0.0)


def _cell_edges(ground: Ground, length: float, size: float) -> Array:
    bounds = np.append(ground.interfaces[ground.interfaces < length - 1e-6], length)
    counts = np.ceil(np.diff(bounds) / size - 1e-9)
    edges = np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), bounds)
    return np.insert(edges, 1, edges[1] / 4)  # the moment changes fastest at the head
