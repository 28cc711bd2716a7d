"""Warnings that a solve has left the range of its assumptions."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import warn
from pilefem.elements.contact import ContactElement
from pilefem.model.system import System
from pilefem.results.static import StaticResult

_FARTHEST = 0.05  # of the width of the foundation
_NEGLIGIBLE_WORK = 0.02


def warn_if_nonlinear(system: System) -> None:
    """Say so when a linear analysis leaves out strength that the user gave."""
    contacts = [each for each in system.elements if isinstance(each, ContactElement)]
    layers = system.ground.layers if system.ground and contacts else ()
    if (
        any(each.nonlinear for each in system.elements)
        or any(any(each.limits) for each in contacts)
        or any(layer.limits for layer in layers)
    ):
        warn(
            "this analysis is linear: it uses initial stiffness and ignores all limits of strength"
        )


def warn_if_smooth_contact_matters(system: System) -> None:
    """Undrained soil squeezes out from under a smooth raft when stiff ground lies close below."""
    slab, ground = system.slab, system.ground
    bears = system.choices.get("raft_contact") and system.piles is None
    if not (bears and slab and ground and _chosen_vertical(system)):
        return
    top, depth = ground.soil_at(0.01), np.sqrt(slab.outline.area) / 2
    stiff_below = ground.soil_at(depth).shear_modulus > 5 * top.shear_modulus
    if top.poisson > 0.4 and (stiff_below or depth > ground.interfaces[-1]):
        warn(
            "a smooth raft on a thin, nearly incompressible layer settles much more than a rough "
            'one; set interaction = "full" for a rough raft'
        )


def warn_if_head_fixity_matters(system: System, displacement: Array, forces: Array) -> None:
    """Bars let their heads turn freely. Compare the work of holding them with the load's.

    The rocking stiffness 0.15·d³·E·(Ep/E)^0.75 is the usual fit for a long pile.
    """
    piles, ground = system.piles, system.ground
    if not (piles and ground and system.slab and _chosen_vertical(system)):
        return
    heads = system.pile_heads
    soil = ground.soil_at(np.maximum(-system.points[heads, 2], 0) + piles.diameter).young
    solid = piles.young * (1 - (piles.bore / piles.diameter) ** 4)
    rocking = 0.15 * piles.diameter**3 * soil * (solid / soil) ** 0.75 * ~piles.pinned
    turns = (displacement.reshape(-1, 6)[heads, 3:5] ** 2).sum(axis=1)
    if (work := abs(forces @ displacement)) and rocking @ turns > _NEGLIGIBLE_WORK * work:
        warn(
            "the raft turns at the pile heads, and vertical interaction leaves out the piles' "
            "resistance to that: tilt, pile loads and raft moments may be far off, and the piles "
            'do bend. Set interaction = "full"'
        )


def warn_if_far(system: System, result: StaticResult) -> None:
    if system.slab is not None:
        width = np.sqrt(system.slab.outline.area)
    elif system.piles is not None:
        width = 10 * system.piles.diameter.max()
    else:
        return
    moved = np.abs(result.displacement[result.arrays["top_nodes"].values]).max()
    if moved > _FARTHEST * width:
        warn(
            f"the foundation moves {moved:.3g} m, far beyond the elastic range; check that forces "
            "are in kN, and pressures and moduli in kPa"
        )


def _chosen_vertical(system: System) -> bool:
    """Whether vertical interaction was chosen for the user, and not by them."""
    return system.vertical and system.model.interaction == "auto"
