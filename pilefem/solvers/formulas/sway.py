"""The sway formula for a model's pile group."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem._core.spec import Positive
from pilefem.formulas.sway import ACTIVE_LENGTH_FACTOR, group_sway
from pilefem.model.model import Model
from pilefem.results.chart import Chart
from pilefem.results.result import Result
from pilefem.results.table import Table
from pilefem.solvers.base import Solver
from pilefem.solvers.formulas.foundation import foundation_in
from pilefem.solvers.impedance import Frequencies

_UNITS = ("kN/m", "kN·s/m", "t", "m", "m", "m/s", "1/s")


class SwayMethod(Solver[Result]):
    """Katsukawa, Suzuki and Konagai's formula at `frequencies` (Hz). Loads are left out."""

    frequencies: Frequencies
    active_length_factor: Positive = ACTIVE_LENGTH_FACTOR

    def _solve(self, model: Model) -> Result:
        group = foundation_in(model)
        if group.pinned:
            raise InputError('this method is for fixed heads; use "impedance"', "piles.head")
        if group.raft is not None and group.raft.contact:
            raise InputError(
                "this method is for a cap clear of the ground; set it false", "raft.contact"
            )
        count, spacing = _grid(group.at, group.diameter)
        factor = self.active_length_factor
        sway = group_sway(group.ground, count, spacing, **group.pile(), active_length_factor=factor)
        stiffness = sway.stiffness(self.frequencies)
        table = {
            "frequency": Quantity(np.array(self.frequencies), "Hz"),
            "real": Quantity(stiffness.real, "kN/m"),
            "imag": Quantity(stiffness.imag, "kN/m"),
        }
        return Result(
            analysis="group-sway",
            summary=sway._asdict(),
            units=dict(zip(sway._fields, _UNITS, strict=True)),
            tables={"sway": Table(table)},
            charts=(Chart("Sway stiffness", "sway", "frequency", ("real", "imag")),),
            choices={"method": "Katsukawa, Suzuki and Konagai", "cap": "held against rotation"},
        )


def _grid(at: Array, diameter: float) -> tuple[tuple[int, int], float]:
    """The count and spacing of piles that fill a square grid."""
    across, along = (np.unique(column.round(3)) for column in at.T)
    gaps = np.r_[np.diff(across), np.diff(along)] if len(at) > 1 else np.array([diameter])
    if len(across) * len(along) != len(at) or np.ptp(gaps) > 0.01 * gaps.mean():
        raise InputError(
            'this method needs a full grid with one spacing along x and y; use "impedance"', "piles"
        )
    return (len(across), len(along)), float(gaps.mean())
