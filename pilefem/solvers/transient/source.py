"""How an earthquake reaches the supports of a model."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, collecting_warnings, warn
from pilefem._core.memory import require_memory
from pilefem.ground.free_field import FreeField
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion, point_count
from pilefem.ground.site_response import SiteResponse
from pilefem.model.system import System
from pilefem.solvers.transient.condensation import Condensed, condense
from pilefem.solvers.transient.excitation import Shaking, kinematics

_NOTABLE_DRIFT = 0.01  # m


class Source(NamedTuple):
    """Ground motion along an axis, wanted at `steps` instants."""

    motion: Motion | dict[float, Motion] | None
    site: SiteResponse | None
    axis: int
    time_step: float
    steps: int

    @property
    def kind(self) -> str:
        if isinstance(self.motion, Motion):
            return "from site response" if self.site else "as given"
        return "as given by depth" if self.motion else "none"

    def apply(
        self, system: System, max_frequency: float
    ) -> tuple[System, Shaking, Condensed | None]:
        """The system to integrate, and how its supports move."""
        given, site, axis, step, steps = self
        if isinstance(given, dict):
            if system.boundary is not None:
                raise InputError("boundary elements take one motion, not one per depth", "motion")
            whole = _common_length(given, step, steps)
            motions = {depth: _on_grid(each, step, whole) for depth, each in given.items()}
            return system, _interpolated(system, axis, motions, steps), None
        motion, ground = None, system.ground
        if given is not None:
            # The site is shaken by the whole record, even if only its start is analysed.
            whole = max(steps, point_count(given.duration, step)) if site else steps
            motion = _on_grid(given, step, whole)
        if system.boundary is None:
            if motion is None or site is None:
                return system, _uniform(system, motion, steps), None
            return system, _with_site(system, axis, motion, site, steps), None
        if motion is not None and site is not None:
            field = _free_field(ground, motion, site)
            motion, ground = _on_grid(field.motion(0.0), step, steps), field.ground
            max_frequency = min(max_frequency, site.max_frequency)
        fitted = condense(system, ground, max_frequency)
        if motion is None:
            return fitted.system, _uniform(fitted.system, None, steps), fitted
        return fitted.system, fitted.shaking(motion, axis), fitted


def _common_length(motions: Mapping[float, Motion], time_step: float, steps: int) -> int:
    """The instants that all the motions cover. One that stopped early would drift from the rest."""
    ends = {depth: each.duration for depth, each in motions.items()}
    short, long = min(ends, key=ends.__getitem__), max(ends, key=ends.__getitem__)
    slack = 1.001 * max(each.time_step for each in motions.values())
    if min(ends[long], time_step * (steps - 1)) > ends[short] + slack:
        raise InputError(
            f"the motion at {short:g} m lasts {ends[short]:g} s, but that at {long:g} m lasts "
            f"{ends[long]:g} s; trim them to one length, or give a duration that all of them cover",
            "motion",
        )
    return (
        steps
        if ends[long] > ends[short] + slack
        else max(steps, point_count(ends[short], time_step))
    )


def _on_grid(motion: Motion, time_step: float, steps: int) -> Motion:
    """The motion at the analysis's step, cut short or followed by rest."""
    if abs(time_step / motion.time_step - 1) > 1e-9:
        motion = motion.resampled(time_step)
    if len(motion) == steps:
        return motion
    samples = np.zeros(steps)
    samples[: len(motion)] = motion.acceleration[:steps]
    return Motion(samples, time_step)


def _uniform(system: System, motion: Motion | None, steps: int) -> Shaking:
    still = np.zeros((steps, 3))
    reference = still if motion is None else kinematics(motion.acceleration, motion.time_step)
    supports = sparse.csr_array((len(system.supported), 0))
    return Shaking(reference, supports, np.zeros((steps, 3, 0)))


def _support_depths(system: System, axis: int) -> tuple[tuple[float, ...], sparse.csr_array]:
    """The distinct depths of the supports along an axis, and the map from those to them."""
    moving = np.flatnonzero(system.supported % 6 == axis)
    depth = np.maximum(-system.points[system.supported[moving] // 6, 2], 0).round(9)
    depths, which = np.unique(depth if len(moving) else [0.0], return_inverse=True)
    entries = np.ones(len(moving)), (moving, which[: len(moving)])
    return tuple(depths.tolist()), sparse.csr_array(entries, (len(system.supported), len(depths)))


def _with_site(
    system: System, axis: int, motion: Motion, site: SiteResponse, steps: int
) -> Shaking:
    """Supports follow the free field of a site response analysis."""
    depths, supports = _support_depths(system, axis)
    _free_field(system.ground, motion, site)  # repeats the warnings
    reference, relative = _free_field_at(system.ground, motion, site, depths)
    return Shaking(reference[:steps], supports, relative[:steps], depths)


def _interpolated(
    system: System, axis: int, motions: Mapping[float, Motion], steps: int
) -> Shaking:
    """Supports follow motions given at some depths: linear between, constant beyond."""
    depths, supports = _support_depths(system, axis)
    given = sorted(motions)
    shares = np.array([np.interp(depths, given, row) for row in np.eye(len(given))])
    acceleration = np.column_stack([motions[depth].acceleration for depth in given]) @ shares
    absolute = kinematics(acceleration, motions[given[0]].time_step)
    relative = absolute - absolute[..., -1:]
    _warn_of_drift(relative[:, 0], depths)
    return Shaking(absolute[:steps, :, -1], supports, relative[:steps], depths)


def _warn_of_drift(relative: Array, depths: tuple[float, ...]) -> None:
    """Records integrated apart seldom end together, and the gap bends the piles."""
    worst = np.abs(relative[-1]).argmax()
    drift = abs(relative[-1, worst])
    if drift > max(_NOTABLE_DRIFT, np.abs(relative[:, worst]).max() / 2):
        warn(
            f"the motions leave the ground at {depths[worst]:.3g} m displaced by {drift:.2g} m "
            f"from that at {depths[-1]:.3g} m, which bends the piles; unless that is meant, "
            "correct their baselines"
        )


def _free_field(ground: Ground | None, motion: Motion, site: SiteResponse) -> FreeField:
    """The site's response, remembered so that samples of one ground share it."""
    if ground is None:
        raise InputError("needs a ground; give the model one", "site_response")
    field, warnings = _solved_site(ground, motion, site)
    for message in warnings:
        warn(message)
    return field


@lru_cache(maxsize=1)
def _solved_site(ground: Ground, motion: Motion, site: SiteResponse) -> tuple[FreeField, list[str]]:
    with collecting_warnings() as warnings:
        return site.solve(ground, motion), warnings


@lru_cache(maxsize=1)
def _free_field_at(
    ground: Ground, motion: Motion, site: SiteResponse, depths: tuple[float, ...]
) -> tuple[Array, Array]:
    require_memory(200.0 * len(motion) * len(depths), "the free field", "shorten the motion")
    field = _solved_site(ground, motion, site)[0]
    kinds = field.displacement, field.velocity, field.acceleration
    absolute = np.stack([kind(depths) for kind in kinds], axis=1)
    return absolute[..., -1].copy(), np.ascontiguousarray(absolute - absolute[..., -1:])
