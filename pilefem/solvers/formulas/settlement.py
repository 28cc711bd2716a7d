"""The simplified settlement of a model's piled raft."""

from functools import partial

import numpy as np

from pilefem._core.quantity import Quantity
from pilefem._core.spec import NonNegative, Point, Positive
from pilefem.formulas.settlement import simplified_settlement
from pilefem.model.model import Model
from pilefem.results.chart import Chart
from pilefem.results.result import Result
from pilefem.results.table import Table
from pilefem.solvers.base import Solver
from pilefem.solvers.formulas.foundation import foundation_in

_PARTS = ("settlement", "single_pile", "group_increment")


class SettlementMethod(Solver[Result]):
    """Osawa's method, at the piles, along the raft's centre line and `at` any further points."""

    share: NonNegative | None = None
    stress_spread: Positive | None = None
    at: tuple[Point, ...] = ()

    def _solve(self, model: Model) -> Result:
        foundation = foundation_in(model)
        centre, size = foundation.rectangle()
        method = partial(
            simplified_settlement,
            foundation.ground,
            foundation.vertical_load(point_loads=False) / np.prod(size),
            size,
            len(foundation.at),
            **foundation.pile(),
        )
        middle = method(share=self.share, stress_spread=self.stress_spread)
        used = {"share": middle.pile_load_share, "stress_spread": middle.stress_spread}
        line = centre + np.outer(np.linspace(-0.5, 0.5, 41), [size[0], 0])
        tables = {}
        for name, points in (("piles", foundation.at), ("centre_line", line), ("points", self.at)):
            if len(points):
                found = method(at=np.subtract(points, centre), **used)
                values = (*np.transpose(points), *found[:3])
                columns = zip(("x", "y", *_PARTS), values, strict=True)
                tables[name] = Table({key: Quantity(each, "m") for key, each in columns})
        extremes = (middle.total, method(at=size / 2, **used).total)
        return Result(
            analysis="simplified-settlement",
            summary={
                "settlement": {"max": max(extremes), "min": min(extremes)},
                "mean_pile_settlement": tables["piles"]["settlement"].mean(),
                "single_pile": middle.single_pile,
                "group_increment": middle.group_increment,
                "pile_load_share": middle.pile_load_share,
                "stress_spread": middle.stress_spread,
            },
            units=dict.fromkeys((*_PARTS, "mean_pile_settlement"), "m"),
            tables=tables,
            charts=(Chart("Settlement along the centre line", "centre_line", "x", _PARTS),),
            choices={"method": "Osawa, Tsuchiya and Aoki", "raft": "its stiffness is ignored"},
        )
