"""Units that a file may state, and their size in kN, m, s and t."""

import math
import re
import unicodedata

from pilefem._core.arrays import GRAVITY
from pilefem._core.errors import InputError

_FOOT, _INCH, _KIP = 0.3048, 0.0254, 4.4482216152605
_SIZES: dict[str, dict[str, float]] = {
    "": {"-": 1, "1": 1, "%": 0.01},
    "blows": {"-": 1, "blows": 1, "blows/30cm": 1, "blows/300mm": 1, "blows/ft": 1, "回": 1},
    "m": {"m": 1, "cm": 0.01, "mm": 0.001, "ft": _FOOT, "in": _INCH},
    "s": {"s": 1, "ms": 0.001},
    "deg": {"deg": 1, "°": 1, "degree": 1, "degrees": 1, "rad": 180 / math.pi},
    "kN": {"kN": 1, "N": 0.001, "MN": 1000, "tf": GRAVITY, "kip": _KIP},
    "kN/m": {"kN/m": 1, "N/m": 0.001, "MN/m": 1000, "N/mm": 1, "kN/mm": 1000, "tf/m": GRAVITY},
    "kN·m": {"kN·m": 1, "N·m": 0.001, "MN·m": 1000, "tf·m": GRAVITY, "kip·ft": _KIP * _FOOT},
    "kPa": {
        **{"kPa": 1, "Pa": 0.001, "MPa": 1e3, "GPa": 1e6, "tf/m²": GRAVITY},
        **{"kN/m²": 1, "N/m²": 0.001, "MN/m²": 1e3, "N/mm²": 1e3, "kN/mm²": 1e6},
        **{"ksi": _KIP / _INCH**2, "psi": _KIP / _INCH**2 / 1000, "ksf": _KIP / _FOOT**2},
    },
    "t/m³": {"t/m³": 1, "kg/m³": 0.001, "g/cm³": 1},
    "kN/m³": {"kN/m³": 1, "tf/m³": GRAVITY},
    "m/s": {"m/s": 1, "cm/s": 0.01, "km/s": 1000, "ft/s": _FOOT},
    "m/s²": {
        **{"m/s²": 1, "g": GRAVITY, "gal": 0.01, "cm/s²": 0.01, "mm/s²": 0.001},
        **{"ft/s²": _FOOT, "in/s²": _INCH, "%g": GRAVITY / 100},
    },
}


def size_of(stated: str, unit: str) -> float | None:
    """How many of `unit` make one `stated` unit; None if it is not a unit of that kind."""
    sizes = _SIZES.get(unit, {unit: 1})
    return {_spelling(name): size for name, size in sizes.items()}.get(_spelling(stated))


def conversion(stated: str, unit: str) -> float:
    """As `size_of`, but refusing an unknown unit."""
    size = size_of(stated, unit)
    if size is None:
        known = ", ".join(_SIZES.get(unit, [unit]))
        raise InputError(f"the unit '{stated}' does not fit here; use one of: {known}")
    return size


def _spelling(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit).lower()
    text = re.sub(r"[\s^*·・.()\[\]]|(?<=\w)-(?=\w)", "", text)
    text = re.sub(r"sec(onds?)?", "s", text)
    return text.replace("/s/s", "/s2")
