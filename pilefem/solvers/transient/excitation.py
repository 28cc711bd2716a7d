"""What drives the model: ground motion that varies with depth, and loads that vary with time.

Motion is reckoned from a reference: the free field at the deepest support. The model feels the
reference's acceleration as inertia forces, and each support moves by its difference from it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from pydantic import Field, model_validator
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, collecting_warnings, suggestion, warn
from pilefem._core.memory import require_memory
from pilefem._core.spec import NonNegative, Number, Spec
from pilefem.ground.free_field import FreeField
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion, integrate
from pilefem.ground.site_response import SiteResponse
from pilefem.model.builder import DEFAULT_CASE
from pilefem.model.system import System


class LoadHistory(Spec):
    """A load case times a factor that is linear between `times` (s), and constant beyond them."""

    case: str = Field(kw_only=False)
    times: tuple[NonNegative, ...] = Field(kw_only=False)
    factors: tuple[Number, ...] = Field(kw_only=False)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.times) != len(self.factors) or not self.times:
            count = len(self.times)
            raise InputError(f"got {len(self.factors)} for {count} times; give one each", "factors")
        if (np.diff(self.times) <= 0).any():
            raise InputError("must increase; sort them and remove repeats", "times")
        return self


@dataclass(frozen=True, eq=False)
class Shaking:
    """Histories have shape (steps, 3, ...): displacement, velocity and acceleration.

    `reference` is absolute. `relative` has the motions that `supports` maps to supported entries;
    where those are the free field's, `depths` gives their places.
    """

    reference: Array
    supports: sparse.csr_array
    relative: Array
    depths: tuple[float, ...] = ()

    @property
    def reference_depth(self) -> float:
        return max(self.depths, default=0.0)


def on_grid(motion: Motion, time_step: float, steps: int) -> Motion:
    """The motion at the analysis's step, cut short or followed by rest."""
    if abs(time_step / motion.time_step - 1) > 1e-9:
        motion = motion.resampled(time_step)
    if len(motion) == steps:
        return motion
    samples = np.zeros(steps)
    samples[: len(motion)] = motion.acceleration[:steps]
    return Motion(samples, time_step)


def kinematics(acceleration: Array, time_step: float) -> Array:
    velocity, displacement = integrate(acceleration, time_step)
    return np.stack([displacement, velocity, acceleration], axis=1)


def uniform_shaking(system: System, motion: Motion | None, steps: int) -> Shaking:
    still = np.zeros((steps, 3))
    reference = still if motion is None else kinematics(motion.acceleration, motion.time_step)
    supports = sparse.csr_array((len(system.supported), 0))
    return Shaking(reference, supports, np.zeros((steps, 3, 0)))


def support_depths(system: System, axis: int) -> tuple[tuple[float, ...], sparse.csr_array]:
    """The distinct depths of the supports along an axis, and the map from those to them."""
    moving = np.flatnonzero(system.supported % 6 == axis)
    depth = np.maximum(-system.points[system.supported[moving] // 6, 2], 0).round(9)
    depths, which = np.unique(depth if len(moving) else [0.0], return_inverse=True)
    entries = np.ones(len(moving)), (moving, which[: len(moving)])
    return tuple(depths.tolist()), sparse.csr_array(entries, (len(system.supported), len(depths)))


def site_shaking(
    system: System, axis: int, motion: Motion, site: SiteResponse, steps: int
) -> Shaking:
    """Supports follow the free field of a site response analysis."""
    depths, supports = support_depths(system, axis)
    free_field(system.ground, motion, site)  # repeats the warnings
    reference, relative = _free_field_at(system.ground, motion, site, depths)
    return Shaking(reference[:steps], supports, relative[:steps], depths)


def interpolated_shaking(system: System, axis: int, motions: Mapping[float, Motion]) -> Shaking:
    """Supports follow motions given at some depths: linear between, constant beyond."""
    depths, supports = support_depths(system, axis)
    given = sorted(motions)
    shares = np.array([np.interp(depths, given, row) for row in np.eye(len(given))])
    acceleration = np.column_stack([motions[depth].acceleration for depth in given]) @ shares
    absolute = kinematics(acceleration, motions[given[0]].time_step)
    return Shaking(absolute[..., -1], supports, absolute - absolute[..., -1:], depths)


def free_field(ground: Ground | None, motion: Motion, site: SiteResponse) -> FreeField:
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


def static_cases(system: System, chosen: Sequence[str] | None, varying: Sequence[str]) -> list[str]:
    """The load cases that act from before the start; warns of cases that play no part."""
    for case in (*(chosen or ()), *varying):
        if case not in system.loads:
            mend = suggestion(case, system.loads) if system.loads else "the model has no loads"
            raise InputError(f"there is no load case '{case}'; {mend}")
    if chosen is not None:
        return list(dict.fromkeys(chosen))
    for case in system.loads.keys() - {DEFAULT_CASE, *varying}:
        warn(f"the load case '{case}' is not applied; name it in static_cases if it should be")
    return [DEFAULT_CASE] if DEFAULT_CASE in system.loads.keys() - set(varying) else []
