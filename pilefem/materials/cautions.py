"""Likely unit slips in the materials of a structure."""

import numpy as np
from numpy.typing import ArrayLike

# From weak soil-cement to three times steel; and from light timber to lead.
_YOUNG = (5e4, 1.5e9)
_DENSITY = (0.0, 12.0)


def material_cautions(what: str, young: ArrayLike | None, density: ArrayLike | None) -> list[str]:
    """Warnings for a modulus (kPa) or density (t/m³) that no building material has."""
    found = []
    for key, values, (low, high), hint in (
        ("young", young, _YOUNG, "kPa (concrete is about 3e7)"),
        ("density", density, _DENSITY, "t/m³ (concrete is about 2.5)"),
    ):
        given = np.ravel([] if values is None else values)
        if len(odd := given[(given < low) | (given > high)]):
            found.append(f"{key} = {odd[0]:g} is unusual for {what}; the unit is {hint}")
    return found
