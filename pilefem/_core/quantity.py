"""An array that knows its unit."""

from typing import NamedTuple

from pilefem._core.arrays import Array


class Quantity(NamedTuple):
    """Values and their unit, such as "kN"; the unit of a pure number or of text is ""."""

    values: Array
    unit: str = ""
