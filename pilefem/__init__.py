"""Hybrid FEM/BEM analysis of piles, pile groups, piled rafts and composite foundations.

The names offered here and in `pilefem.formulas` are public; all else is private.
Units are kN, m, s and t.
"""

import lazy_loader

__version__ = "0.1.0"

# The names are listed in __init__.pyi, and each module loads on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
