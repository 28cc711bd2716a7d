"""The foundation's outline from a result's inputs, for analyses that keep no mesh."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.model.outline import Outlined
from pilefem.results.scene import Cells, Scene

Given = dict[str, Any]
Shape = tuple[str, Array, dict[str, Quantity]]  # part, corners (cells, nodes each, 3), fields
_CELL_TYPES = {1: "vertex", 2: "line", 3: "triangle", 4: "quad"}


def sketch(inputs: Given) -> Scene | None:
    """Raft, basement, piles and pier, if there are any."""
    points, cells = np.zeros((0, 3)), []
    for part, corners, fields in _shapes(inputs.get("components", [])):
        nodes = len(points) + np.arange(corners[..., 0].size).reshape(corners.shape[:2])
        points = np.concatenate([points, corners.reshape(-1, 3)])
        cells.append(Cells(part, _CELL_TYPES[corners.shape[1]], nodes, fields))
    return Scene(points, tuple(cells)) if cells else None


def raft_thickness(components: list[Given]) -> float:
    return sum(each.get("thickness", 0.0) for each in components if each["type"] == "Raft")


def _shapes(components: list[Given]) -> Iterator[Shape]:
    pits = [(_polygon(each), each["depth"]) for each in components if each["type"] == "Basement"]
    piles = [_piles(each, pits) for each in components if each["type"] == "Piles"]
    level = max([0.0, *(ends[:, 0, 2].max() for ends, _ in piles)])
    top = level + raft_thickness(components)
    for each in components:
        if each["type"] == "Raft" and "mesh_file" not in each:
            yield "raft", _floor(_polygon(each), level), {}
        elif each["type"] == "Pier":
            x, y = each.get("at", (0, 0))
            deck = [x, y, top + each["height"] + each.get("deck_offset", 0)]
            yield "pier", np.array([[[x, y, top], deck]]), {}
            yield "deck", np.array([[deck]]), {}
    for polygon, depth in pits:
        yield "base", _floor(polygon, -depth), {}
        ring = shapely.get_coordinates(polygon.exterior)
        corners = [(ring[:-1], 0), (ring[1:], 0), (ring[1:], -depth), (ring[:-1], -depth)]
        yield "wall", np.stack([np.insert(plan, 2, z, axis=1) for plan, z in corners], axis=1), {}
    for ends, diameter in piles:
        yield "piles", ends, {"diameter": Quantity(diameter, "m")}


def _polygon(given: Given) -> shapely.Polygon:
    keys = {key: given[key] for key in Outlined.model_fields if key in given}
    return Outlined.model_construct(**keys).polygon


def _floor(polygon: shapely.Polygon, level: float) -> Array:
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon))
    return np.insert(corners.reshape(-1, 4, 2)[:, :3], 2, level, axis=2)


def _piles(given: Given, pits: list[tuple[shapely.Polygon, float]]) -> tuple[Array, Array]:
    """Heads and tips (n, 2, 3), and diameters."""
    at = np.asarray(given["at"], dtype=float).reshape(-1, 2)
    diameter, length, free, rake, azimuth = (
        np.broadcast_to(np.asarray(given.get(key, 0), dtype=float), len(at))
        for key in ("diameter", "length", "free_length", "rake", "azimuth")
    )
    rake, azimuth = np.radians(rake), np.radians(azimuth)
    axis = np.c_[np.sin(rake) * np.cos(azimuth), np.sin(rake) * np.sin(azimuth), -np.cos(rake)]
    heads = np.c_[at, free * np.cos(rake)]
    for polygon, depth in pits:
        heads[shapely.intersects_xy(polygon, at), 2] = -depth
    return np.stack([heads, heads + axis * (free + length)[:, None]], axis=1), diameter
