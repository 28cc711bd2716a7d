"""All the piles of a model, as arrays in input order."""

from dataclasses import dataclass, fields

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.materials.sections import CircularSection

MOST_PILES = 20_000


def require_few_enough(count: int, key: str) -> None:
    """Refuse a number of piles past the stated limit."""
    if count > MOST_PILES:
        raise InputError(
            f"gives {count:,} piles, which would need at least {count * 5e-4:,.0f} GB of memory; "
            f"the limit is {MOST_PILES:,}, so model a part of the site",
            key,
        )


@dataclass(frozen=True, eq=False)
class PileSet:
    """One row per pile. `at` is the head in plan and `axis` points from head to tip."""

    at: Array
    axis: Array
    diameter: Array
    bore: Array
    length: Array
    free_length: Array
    young: Array
    poisson: Array
    density: Array
    open_tip: Array
    pinned: Array
    limits: Array
    """The `Limits` of each pile, or None; an array of objects."""

    def __len__(self) -> int:
        return len(self.at)

    @property
    def section(self) -> CircularSection:
        return CircularSection(self.diameter, self.bore)

    @property
    def head_height(self) -> Array:
        """Height (m) of each head above the ground."""
        return self.free_length * -self.axis[:, 2]

    def joined(self, other: "PileSet") -> "PileSet":
        names = [field.name for field in fields(self)]
        return PileSet(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))
