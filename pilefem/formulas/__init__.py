"""Closed-form and quick methods, as plain functions in kN, m, s and t.

Numeric arguments may be arrays, which broadcast; a pair (x, y) lies along the last axis.
"""

from pilefem.formulas.load_share import pile_load_share
from pilefem.formulas.pipe import (
    open_pile_ratio,
    open_tip_ratio,
    pipe_pile_settlement,
    tip_compliance,
)
from pilefem.formulas.randolph import piled_raft_stiffness, single_pile_stiffness
from pilefem.formulas.rectangle import rectangle_settlement
from pilefem.formulas.settlement import simplified_settlement
from pilefem.formulas.sway import equivalent_radius, group_sway
from pilefem.ground import highway

__all__ = [
    "equivalent_radius",
    "group_sway",
    "highway",
    "open_pile_ratio",
    "open_tip_ratio",
    "pile_load_share",
    "piled_raft_stiffness",
    "pipe_pile_settlement",
    "rectangle_settlement",
    "simplified_settlement",
    "single_pile_stiffness",
    "tip_compliance",
]
