"""What is noted at each step of a load path."""

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.recovery.lateral import contact_split, horizontal_resultant, mean_motion
from pilefem.results.recovery.piles import PileForces
from pilefem.results.recovery.solution import Solution
from pilefem.results.table import Table

_UNITS = {"stage": "", "case": "", "factor": "", "settlement": "m", "sway": "m", "twist": "rad"}
_VERTICAL_PARTS = ("vertical_load", "pile_load", "raft_load")
_HORIZONTAL_PARTS = (
    "horizontal_load",
    "pile_shear",
    "wall_pressure",
    "wall_friction",
    "base_friction",
)


def load_size(load: Array) -> tuple[float, bool]:
    """The sum of a full load vector's forces, or else of its moments; and whether it is moments."""
    forces, moments = np.linalg.norm(load.reshape(-1, 2, 3), axis=2).sum(axis=0)
    return float(forces or moments), bool(moments and not forces)


class Curve:
    """Collects rows. Horizontal values follow the last of the cases that has such a resultant."""

    def __init__(self, system: System, cases: list[str]) -> None:
        self._system, self._mean = system, mean_motion(system)
        self._rows: list[dict[str, object]] = []
        pushes = [horizontal_resultant(system.loads[case]) for case in cases]
        self._sideways = any(push.any() for push in pushes)
        direction = next((push for push in pushes[::-1] if push.any()), np.array([1.0, 0.0]))
        self._direction = direction / np.hypot(*direction)
        turning = {load_size(system.loads[case])[1] for case in cases}
        units = {False: ("kN", "m"), True: ("kN·m", "rad")}
        load, displacement = (" or ".join(units[k][i] for k in sorted(turning)) for i in (0, 1))
        self._units = _UNITS | {"load": load, "displacement": displacement}

    def add(self, stage: int, case: str, factor: float, solution: Solution) -> None:
        system, pattern = self._system, self._system.loads[case]
        size, total = load_size(pattern)[0], solution.applied.reshape(-1, 6).sum(axis=0)
        row: dict[str, object] = {
            "stage": stage,
            "case": case,
            "factor": factor,
            "load": factor * size,
            "displacement": pattern @ solution.displacement / (size or 1),
        }
        if self._mean is not None:
            moved, split = self._mean.rows @ solution.displacement, contact_split(solution)
            heads = np.zeros(3)
            if system.piles is not None:
                heads = PileForces(solution, system.piles).head_forces[:, :3].sum(axis=0)
            down = 0.0 - np.array([moved[2], total[2], heads[2], sum(f[2] for f in split.values())])
            row |= dict(zip(("settlement", *_VERTICAL_PARTS), down, strict=True))
            if not system.vertical:
                along = [
                    each[:2] @ self._direction for each in (moved, total, heads, *split.values())
                ]
                row |= dict(zip(("sway", *_HORIZONTAL_PARTS), along, strict=True), twist=moved[3])
        self._rows.append(row)

    @property
    def table(self) -> Table:
        return Table(
            {
                name: Quantity(
                    np.array([row[name] for row in self._rows]), self._units.get(name, "kN")
                )
                for name in self._rows[0]
            }
        )

    @property
    def charts(self) -> tuple[Chart, ...]:
        table, charts = self.table, []
        wanted: list[tuple[str, str, tuple[str, ...]]] = [
            ("Load and settlement", "settlement", _VERTICAL_PARTS)
        ]
        if self._sideways:
            wanted.append(("Pushover", "sway", _HORIZONTAL_PARTS))
        for title, against, parts in wanted:
            if against in table.columns and table[parts[0]].any():
                least = 1e-6 * np.abs(table[parts[0]]).max()
                shown = tuple(part for part in parts if np.abs(table[part]).max() > least)
                charts.append(
                    Chart(title, "curve", against, shown if len(shown) > 2 else shown[:1])
                )
        return tuple(charts) or (
            Chart("Load path", "curve", "displacement", ("load",), group="case"),
        )
