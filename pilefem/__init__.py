"""Hybrid FEM/BEM analysis of piles, pile groups, piled rafts and composite foundations.

The names offered here and in `pilefem.formulas` are public; all else is private.
Units are kN, m, s and t.
"""

from pathlib import Path
from typing import Any

import lazy_loader

__version__ = "0.1.0"

_areas = [
    lazy_loader.attach_stub(__name__, str(stub))
    for stub in sorted(Path(__file__).parent.glob("_public_*.pyi"))
]
__all__ = [name for _, _, names in _areas for name in names]


def __getattr__(name: str) -> Any:
    for load, _, names in _areas:
        if name in names:
            return load(name)
    raise AttributeError(f"module 'pilefem' has no attribute {name!r}")
