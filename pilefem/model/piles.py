"""Piles, as an engineer describes them."""

from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar

import numpy as np
from pydantic import (
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import Count, NonNegative, Number, Point, Poisson, Positive, Spec
from pilefem.materials.cautions import material_cautions
from pilefem.materials.limits import Limits
from pilefem.model.builder import Builder
from pilefem.model.component import Component, Order
from pilefem.model.pile_set import MOST_PILES, PileSet, require_few_enough

Value = TypeVar("Value")
_STEEPEST_RAKE = 45.0


def _one_or_each(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    """Validate value by value, so that an error speaks of one number and not of a union."""
    value = value.tolist() if isinstance(value, np.ndarray) else value
    try:
        return validate(value)
    except ValidationError:
        for item in value if isinstance(value, list | tuple) else ():
            validate(item)
        raise


PerPile = Annotated[Value | tuple[Value, ...], WrapValidator(_one_or_each)]


class _Grid(Spec):
    count: tuple[Count, Count]
    spacing: tuple[Positive, Positive]


def grid(count: tuple[int, int], spacing: float | tuple[float, float]) -> Array:
    """Plan positions (n, 2) of a rectangular grid centred on the origin; y runs fastest."""
    pair: Any = spacing if np.iterable(spacing) else (spacing, spacing)
    checked = _Grid(count=count, spacing=pair)
    require_few_enough(checked.count[0] * checked.count[1], "count")
    indices = np.indices(checked.count).reshape(2, -1).T
    return (indices - (np.array(checked.count) - 1) / 2) * checked.spacing


class Piles(Component):
    """Circular piles with their heads `at` (x, y). Other values are one for all or one each.

    `length` (m) is the embedded length along the axis, and `free_length` stands above the
    ground. `wall_thickness` makes a pipe, whose `tip` is "open" unless set to "closed". `rake`
    is from the vertical and `azimuth` from +x toward the tip, in degrees. `head` is how a pile
    joins the raft. `young` is in kPa and `density` in t/m³.
    """

    order: ClassVar[int] = Order.PILE_LAYOUT

    at: tuple[Point, ...] = Field(kw_only=False, min_length=1, max_length=MOST_PILES)
    diameter: PerPile[Positive]
    length: PerPile[Positive]
    young: PerPile[Positive]
    poisson: PerPile[Poisson] = 0.2
    density: PerPile[NonNegative] = 2.5
    wall_thickness: PerPile[Positive | None] = None
    tip: PerPile[Literal["open", "closed"] | None] = None
    head: PerPile[Literal["fixed", "pinned"]] = "fixed"
    rake: PerPile[NonNegative] = 0.0
    azimuth: PerPile[Number] = 0.0
    free_length: PerPile[NonNegative] = 0.0
    limits: Limits | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, value in vars(self).items():
            if isinstance(value, tuple) and len(value) != len(self.at):
                raise InputError(f"has {len(value)} values; give one, or {len(self.at)}", key)
        wall, rake = self._each("wall_thickness"), self._each("rake")
        if (too_thick := wall > self._each("diameter") / 2).any():
            raise InputError(
                f"got {wall[too_thick][0]:g}, more than the radius; give it in m", "wall_thickness"
            )
        if (np.isnan(wall) & (self._each("tip", object) == "open")).any():
            raise InputError('got "open" for a solid pile; give a wall_thickness', "tip")
        if rake.max() > _STEEPEST_RAKE:
            raise InputError(
                f"got {rake.max():g}; give at most {_STEEPEST_RAKE:g} degrees from the vertical",
                "rake",
            )
        return self

    def cautions(self) -> list[str]:
        found = material_cautions("a pile", self.young, self.density)
        if (widest := np.max(self.diameter)) > 12:
            found.append(f"diameter = {widest:g} is unusual for a pile; the unit is m")
        if (longest := np.max(self.length)) > 200:
            found.append(f"length = {longest:g} is unusual for a pile; the unit is m")
        return found

    @property
    def stands_at(self) -> Array:
        return np.column_stack([self.at, self._each("diameter")])

    @property
    def acts_sideways(self) -> bool:
        return bool(np.any(self.rake))

    def build(self, builder: Builder) -> None:
        piles = self.as_arrays()
        builder.piles = piles if builder.piles is None else builder.piles.joined(piles)

    def as_arrays(self) -> PileSet:
        """Every value, pile by pile."""
        rake, azimuth = np.radians(self._each("rake")), np.radians(self._each("azimuth"))
        lean = np.sin(rake)
        diameter = self._each("diameter")
        bore = np.nan_to_num(diameter - 2 * self._each("wall_thickness"))
        return PileSet(
            at=np.array(self.at),
            axis=np.column_stack([lean * np.cos(azimuth), lean * np.sin(azimuth), -np.cos(rake)]),
            diameter=diameter,
            bore=bore,
            length=self._each("length"),
            free_length=self._each("free_length"),
            young=self._each("young"),
            poisson=self._each("poisson"),
            density=self._each("density"),
            open_tip=(bore > 0) & (self._each("tip", object) != "closed"),
            pinned=self._each("head", object) == "pinned",
            limits=np.array([self.limits] * len(self.at), dtype=object),
        )

    def _each(self, key: str, dtype: type = float) -> Array:
        return np.full(len(self.at), np.array(getattr(self, key), dtype=dtype))
