"""One stretch of a load path."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from pilefem._core.errors import InputError
from pilefem._core.spec import Count, Number, Spec
from pilefem.model.builder import DEFAULT_CASE


class Stage(Spec):
    """Changes the factor on one load `case` in equal `steps`, while the others stay as they are.

    `factor` is its value at the end: 1 if left out, 0 to unload. With `displacement` the factor is
    found instead, so that the loads move that much further in their own direction. That movement
    is their work per unit of force (m), or per unit of moment (rad) if there are only moments.
    """

    case: str = Field(default=DEFAULT_CASE, kw_only=False)
    factor: Number | None = None
    displacement: Number | None = None
    steps: Annotated[Count, Field(le=10_000)] = 10

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.displacement is not None:
            self._exactly_one("factor", "displacement")
        if self.displacement == 0:
            raise InputError("got 0; give the distance to move in this stage, in m", "displacement")
        return self

    def cautions(self) -> list[str]:
        if abs(self.displacement or 0) > 2:
            return [f"displacement = {self.displacement:g} is unusual for a stage; the unit is m"]
        return []
