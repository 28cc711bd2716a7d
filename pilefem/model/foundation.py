"""A foundation on its own, and the six motions by which it is described."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.elements.base import Element
from pilefem.model.builder import Builder, dof_indices
from pilefem.model.component import Component
from pilefem.model.flexible_slab import FlexibleSlab
from pilefem.model.loads import Load
from pilefem.model.model import Model
from pilefem.model.piles import Piles
from pilefem.model.raft import Raft
from pilefem.model.rigid import rigid_motion
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System


def foundation_of(model: Model) -> Model:
    """The model without loads, superstructure or raft mass. Loose piles get a rigid cap."""
    kept = [
        each for each in model.components if not (each.superstructure or isinstance(each, Load))
    ]
    kept = [
        each.model_copy(update={"density": None}) if isinstance(each, Raft) else each
        for each in kept
    ]
    if not any(isinstance(each, Raft) or each.excavation for each in kept):
        kept.append(_cap_over([each for each in kept if isinstance(each, Piles)]))
    return model.replace(components=[*kept, _KeepCap()])


def reference_loads(system: System) -> Array:
    """Full load vectors (size, 6) with unit resultants about the slab's middle.

    Their transpose gives the foundation's motion: that of a rigid slab, or the rigid-body fit to
    a flexible raft, weighted by area.
    """
    loads, slab = np.zeros((system.full_size, 6)), system.slab
    if isinstance(slab, RigidSlab):
        loads[dof_indices(slab.node)] = slab.carrying(slab.middle)[0].T
        return loads
    assert isinstance(slab, FlexibleSlab)
    points, weights = system.points[slab.nodes], slab.node_areas
    modes = rigid_motion(points - slab.middle)[:, :3]
    fit = np.linalg.inv(np.einsum("n,nia,nib->ab", weights, modes, modes))
    loads[dof_indices(slab.nodes)[:, :3]] = weights[:, None, None] * modes @ fit
    return loads


def _cap_over(groups: list[Piles]) -> Raft:
    if not groups:
        raise InputError("impedance needs a foundation; add piles, a raft or a basement")
    heads = np.concatenate([each.at for each in groups])
    margin = max(np.max(each.diameter) for each in groups) / 2
    (left, low), (right, high) = heads.min(axis=0) - margin, heads.max(axis=0) + margin
    corners = ((left, low), (right, low), (right, high), (left, high))
    return Raft(outline=corners, rigid=True, contact=False)


class _Nothing(Element):
    def stiffness(self, points: Array) -> Array:
        return np.zeros((1, 6, 6))


class _KeepCap(Component):
    """Keeps all six motions of a rigid slab as unknowns, even those that pinned heads let go."""

    def build(self, builder: Builder) -> None:
        if isinstance(builder.slab, RigidSlab):
            builder.add(_Nothing([[builder.slab.node]]))
