"""The bending of a reinforced-concrete section, as a designer gives it."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from pilefem._core.errors import InputError, warn
from pilefem._core.spec import NonNegative, Positive, Spec
from pilefem.materials.laws import Takeda

Fraction = Annotated[NonNegative, Field(lt=1)]


class MomentCurvature(Spec):
    """A `Takeda` law through the yield point (kN·m and 1/m), under the dead axial load.

    With a `cracking_moment` the section has its gross stiffness up to that moment; without one
    it has the yield stiffness from the start. `hardening` is the slope after yield over the
    yield stiffness.
    """

    yield_moment: Positive
    yield_curvature: Positive
    cracking_moment: Positive | None = None
    hardening: Fraction = 0.01
    unloading_exponent: Fraction = 0.4
    inner_loops: StrictBool = True

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.cracking_moment or 0) >= self.yield_moment:
            raise InputError("must be below yield_moment", "cracking_moment")
        return self

    @property
    def yield_stiffness(self) -> float:
        """kN·m²."""
        return self.yield_moment / self.yield_curvature

    def law(self, gross_stiffness: float) -> Takeda:
        """The law of a section whose uncracked EI (kN·m²) is given."""
        ratio = self.yield_stiffness / gross_stiffness
        problem = (
            f"yield_moment / yield_curvature is {ratio:.3g} times the gross EI of the section; "
            "check their units, kN·m and 1/m"
        )
        if ratio >= 1 and self.cracking_moment:
            raise InputError(problem, "bending")
        if not 0.02 <= ratio <= 1.5:
            warn(problem)
        return Takeda(
            self.yield_stiffness,
            self.yield_moment,
            self.hardening,
            self.unloading_exponent,
            self.cracking_moment or 0.0,
            gross_stiffness if self.cracking_moment else None,
            self.inner_loops,
        )
