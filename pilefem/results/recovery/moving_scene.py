"""Puts many displaced states on one outline."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System
from pilefem.results.scene import Scene


def on_scene(system: System, scene: Scene, by_node: Array) -> Array:
    """Translations (states, points, 3) of a scene's points, from those (states, nodes, 6) of nodes.

    The scene's extra points draw a rigid slab, and move with it.
    """
    extra = scene.points[len(system.points) :]
    if not len(extra):
        return by_node[..., :3].copy()
    assert isinstance(system.slab, RigidSlab)
    carried = np.einsum(
        "pij,sj->spi", system.slab.carrying(extra)[:, :3], by_node[:, system.slab.node]
    )
    return np.concatenate([by_node[..., :3], carried], axis=1)
