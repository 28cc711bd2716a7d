"""Strength of the interface between a foundation and the ground."""

from collections.abc import Callable
from typing import Any, Literal

from pydantic import StrictBool, field_validator

from pilefem._core.arrays import Array
from pilefem._core.errors import suggestion
from pilefem._core.spec import NonNegative, Spec
from pilefem.materials.law import Law

LawMaker = Callable[[Array, Array], Law]
_LAWS = ("elastic-plastic", "hyperbolic")
_STRESSES = (
    "shaft_friction",
    "tip_bearing",
    "lateral_pressure",
    "bearing",
    "wall_friction",
    "base_friction",
)


class Limits(Spec):
    """Limiting stresses in kPa. One that is left out is unlimited.

    Give them on a layer or on a component; key by key, the component's take precedence.

    `friction_coefficient` also limits shear to that fraction of the contact pressure.
    `lift_off` lets rafts, basement floors and pile tips leave the ground. `gaps` lets walls and
    shafts do so, once the pressure at rest is used up: `earth_pressure` (0.5 if left out) times
    the effective overburden. A friction coefficient switches both on, and a limit on a pile's
    shaft or tip switches on lift-off of the tip, unless they are given as false.

    `law` is "elastic-plastic" (if left out), "hyperbolic", or anything that makes a `Law` from
    arrays of initial stiffness and limit, such as a subclass with those two arguments.
    """

    shaft_friction: NonNegative | None = None
    tip_bearing: NonNegative | None = None
    lateral_pressure: NonNegative | None = None
    bearing: NonNegative | None = None
    wall_friction: NonNegative | None = None
    base_friction: NonNegative | None = None
    friction_coefficient: NonNegative | None = None
    lift_off: StrictBool | None = None
    gaps: StrictBool | None = None
    earth_pressure: NonNegative | None = None
    law: Literal["elastic-plastic", "hyperbolic"] | LawMaker | None = None

    @field_validator("law", mode="before")
    @classmethod
    def _check_law(cls, law: Any) -> Any:
        if isinstance(law, Law):
            raise ValueError("got a law already made; pass its class, which gets each limit")
        if isinstance(law, str) and law not in _LAWS:
            raise ValueError(f"got '{law}'; {suggestion(law, _LAWS)}")
        return law

    def cautions(self) -> list[str]:
        found = [
            f"{key} = {value:g} is beyond the strength of rock; the unit is kPa"
            for key in _STRESSES
            if (value := getattr(self, key) or 0) > (5e3 if "friction" in key else 2e5)
        ]
        if (self.friction_coefficient or 0) > 2:
            found.append(
                f"friction_coefficient = {self.friction_coefficient:g} is unusual; "
                "give the tangent of the angle"
            )
        return found

    def over(self, other: "Limits | None") -> "Limits":
        """These limits, completed by another's where they are left out."""
        given = {key: value for key, value in vars(self).items() if value is not None}
        return self if other is None else other.model_copy(update=given)
