"""What drives the model: ground motion that varies with depth, and loads that vary with time.

Motion is reckoned from a reference: the free field at the deepest support. The model feels the
reference's acceleration as inertia forces, and each support moves by its difference from it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from pydantic import Field, model_validator
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion, warn
from pilefem._core.spec import NonNegative, Number, Spec
from pilefem.ground.motion import integrate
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


def kinematics(acceleration: Array, time_step: float) -> Array:
    velocity, displacement = integrate(acceleration, time_step)
    return np.stack([displacement, velocity, acceleration], axis=1)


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
