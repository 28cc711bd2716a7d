"""One of a model's pipe piles, with an open and with a closed tip."""

from functools import partial

import numpy as np

from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem._core.spec import NonNegative
from pilefem.formulas.load_transfer import shaft_spring
from pilefem.formulas.pipe import open_tip_ratio, pipe_pile_settlement, tip_compliance
from pilefem.formulas.slices import mean_soil
from pilefem.model.model import Model
from pilefem.results.chart import Chart
from pilefem.results.result import Result
from pilefem.results.table import Table
from pilefem.solvers.base import Solver
from pilefem.solvers.formulas.foundation import foundation_in


class PipeMethod(Solver[Result]):
    """Goto and Katsumi's method. `shaft_modulus` (kN/m³) defaults to that of the mean soil."""

    shaft_modulus: NonNegative | None = None

    def _solve(self, model: Model) -> Result:
        pile = foundation_in(model)
        if len(pile.at) > 1 or pile.raft is not None:
            raise InputError("this method is for one pile without a raft; remove the rest", "piles")
        if pile.wall_thickness is None:
            raise InputError("is missing; this method is for pipes", "piles.wall_thickness")
        if pile.length >= pile.ground.interfaces[-1] - 1e-9:
            raise InputError("the tip stands on rigid rock; make that a stiff layer", "ground.base")
        load, wall = pile.vertical_load(point_loads=True), pile.wall_thickness
        lengths = pile.length * np.linspace(0.025, 1, 40)
        beside, below = mean_soil(pile.ground, lengths), pile.ground.soil_at(lengths)
        friction = shaft_spring(np.array(pile.diameter), beside.young, beside.poisson)
        if self.shaft_modulus is not None:
            friction[:] = self.shaft_modulus
        unit = partial(
            pipe_pile_settlement,
            *(1, pile.diameter, wall, lengths, pile.young, below.young, below.poisson),
            shaft_modulus=friction,
        )
        opened, closed = unit(tip="open"), unit(tip="closed")
        tip = partial(tip_compliance, pile.diameter, below.young[-1], below.poisson[-1])
        table = {
            "length": Quantity(lengths, "m"),
            "open": Quantity(load * opened, "m"),
            "closed": Quantity(load * closed, "m"),
            "open_pile_ratio": Quantity(closed / opened),
        }
        return Result(
            analysis="pipe-pile",
            summary={
                "settlement": {"open": load * opened[-1], "closed": load * closed[-1]},
                "open_pile_ratio": closed[-1] / opened[-1],
                "open_tip_ratio": open_tip_ratio(pile.diameter, wall),
                "tip_compliance": {"open": tip(wall), "closed": tip()},
                "shaft_modulus": friction[-1],
            },
            units={"settlement": "m", "tip_compliance": "m/kN", "shaft_modulus": "kN/m³"},
            tables={"by_length": Table(table)},
            charts=(
                Chart("Head settlement against length", "by_length", "length", ("open", "closed")),
                Chart("Open over closed load", "by_length", "length", ("open_pile_ratio",)),
            ),
            choices={"method": "Goto and Katsumi"},
        )
