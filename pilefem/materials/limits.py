"""Strength of the interface between a foundation and the ground."""

from pilefem._core.spec import NonNegative, Spec


class Limits(Spec):
    """Limiting stresses in kPa. One that is left out is unlimited."""

    shaft_friction: NonNegative | None = None
    tip_bearing: NonNegative | None = None
    lateral_pressure: NonNegative | None = None
    bearing: NonNegative | None = None
    wall_friction: NonNegative | None = None
    base_friction: NonNegative | None = None
