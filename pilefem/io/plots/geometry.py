"""Surfaces and piles picked out of a scene."""

from collections.abc import Iterable

import numpy as np
import shapely
from matplotlib.path import Path

from pilefem._core.arrays import Array
from pilefem.results.scene import Cells, Scene

_CORNERS = {"triangle": 3, "quad": 4}


def surfaces(scene: Scene, part: str | None = None) -> list[Cells]:
    """The blocks of triangles and quadrilaterals, of one part or of all."""
    return [b for b in scene.cells if b.cell_type in _CORNERS and part in (None, b.part)]


def surface_parts(scene: Scene) -> list[str]:
    """Their names, the raft first."""
    parts = dict.fromkeys(block.part for block in surfaces(scene))
    return sorted(parts, key=lambda part: part != "raft")


def quadrilaterals(blocks: Iterable[Cells]) -> Array:
    """Nodes (n, 4) of surface cells; a triangle repeats its last corner."""
    padded = [b.nodes[:, [0, 1, 2, _CORNERS[b.cell_type] - 1]] for b in blocks]
    return np.concatenate([np.zeros((0, 4), int), *padded])


def distinct(cells: Array) -> Array:
    """Cells without those that lie on the nodes of another, as plate and membrane do."""
    return cells[np.sort(np.unique(np.sort(cells), axis=0, return_index=True)[1])]


def edges(cells: Array) -> tuple[Array, Array]:
    """Node pairs (n, 2) of the cells' sides, and whether each is on the boundary."""
    pairs = np.sort(np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2))
    pairs = pairs[pairs[:, 0] != pairs[:, 1]].astype(np.int64)
    _, first, uses = np.unique(pairs @ [1 << 31, 1], return_index=True, return_counts=True)
    return pairs[first], uses == 1


def welded(points: Array, cells: Array) -> Array:
    """The cells, with one node standing for all that are at the same place."""
    used, corners = np.unique(cells, return_inverse=True)
    _, first, same = np.unique(points[used].round(6) + 0.0, True, True, axis=0)
    return used[first[same.ravel()]][corners].reshape(cells.shape)


def as_path(segments: Array) -> Path:
    """Many separate segments (n, 2, 2) as one path, which is far quicker to draw."""
    return Path(segments.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(segments)))


def is_upright(points: Array, cells: Array) -> bool:
    """Whether a surface is more a wall than a floor."""
    corners = points[cells]
    normal = np.abs(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
    return bool(normal[:, :2].sum() > normal[:, 2].sum())


def whole_piles(scene: Scene) -> tuple[Array, Array, Array]:
    """Head (n, 3), tip (n, 3) and diameter of each unbroken run of pile cells."""
    from scipy.sparse import coo_array, csgraph

    blocks = [b for b in scene.cells if b.cell_type == "line" and "diameter" in b.fields]
    blocks = [block for block in blocks if block.part == "piles"]
    if not blocks:
        return np.zeros((0, 3)), np.zeros((0, 3)), np.zeros(0)
    nodes = np.concatenate([block.nodes[:, :2] for block in blocks])
    diameter = np.repeat(np.concatenate([block.fields["diameter"].values for block in blocks]), 2)
    links = coo_array((np.ones(len(nodes)), nodes.T), shape=(len(scene.points),) * 2)
    ends = nodes.ravel()
    pile = csgraph.connected_components(links, directed=False)[1][ends]
    order = np.lexsort((-scene.points[ends, 2], pile))
    starts = np.unique(pile[order], return_index=True)[1]
    heads, tips = order[starts], order[np.r_[starts[1:], len(order)] - 1]
    return scene.points[ends[heads]], scene.points[ends[tips]], diameter[heads]


def unrolled(corners: Array) -> tuple[Array, Array]:
    """Distance along the wall and depth, for the corners (n, 4, 3) of its cells; and its start.

    The distance runs anticlockwise in plan.
    """
    plan = corners[..., :2].round(6)
    reach = np.linalg.norm(plan - plan[:, :1], axis=-1)
    ends = np.stack([plan[:, 0], plan[np.arange(len(plan)), reach.argmax(axis=1)]], axis=1)
    wall = shapely.line_merge(shapely.union_all(shapely.linestrings(ends)))
    wall = wall if shapely.is_ccw(wall) else shapely.reverse(wall)
    middle = ends.mean(axis=1)
    at_middle = shapely.line_locate_point(wall, shapely.points(middle))
    # Corners are placed from their cell's middle, so that none wraps round the wall's start.
    ahead = shapely.line_locate_point(wall, shapely.points(0.9 * middle + 0.1 * ends[:, 1]))
    along = (reach - reach.max(axis=1, keepdims=True) / 2) * np.sign(ahead - at_middle)[:, None]
    flat = np.stack([at_middle[:, None] + along, -corners[..., 2]], axis=-1)
    return flat, shapely.get_coordinates(wall)[0]
