"""The result of a pushover."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pilefem._core.quantity import Quantity
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.recovery.foundation_yield import Reading
from pilefem.results.recovery.geometry import ground_choices, outline_scene
from pilefem.results.result import Result
from pilefem.results.table import Table

_UNITS = ("m", "", "kN", "m", "rad", "", "", "kN", "")  # of a Reading


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PushoverResult(Result):
    """The curve. Other tables and the scene show the state at yield, or else the last one."""

    @property
    def curve(self) -> Table:
        return self.tables["curve"]

    @property
    def foundation_yield(self) -> dict[str, Any] | None:
        """The curve's values where the foundation yields, and the `cause`; None if it did not."""
        return self.summary["foundation_yield"]


def pushover_result(
    system: System, readings: list[Reading], by_weight: bool, state: Result | None
) -> PushoverResult:
    factor = "seismic_coefficient" if by_weight else "load_factor"
    names = [factor if name == "factor" else name for name in Reading._fields]
    columns = {
        name: Quantity(values, unit)
        for name, values, unit in zip(names, np.transpose(readings), _UNITS, strict=True)
        if values.any() or name not in Reading._field_defaults
    }

    def row(index: int) -> dict[str, Any]:
        return {name: float(values[index]) for name, (values, _) in columns.items()}

    first = next((index for index, each in enumerate(readings) if each.cause), None)
    at_yield = None if first is None else {"cause": readings[first].cause, **row(first)}
    charts = [Chart("Pushover curve", "curve", "displacement", (factor, "force"))]
    if ratios := tuple(name for name in columns if name.endswith("ratio")):
        charts.append(Chart("Nearness to yield", "curve", factor, ratios))
    return PushoverResult(
        analysis="pushover",
        summary={"foundation_yield": at_yield, "end": row(-1), "unknowns": system.size},
        units={
            f"{group}.{name}": unit
            for group in ("foundation_yield", "end")
            for name, (_, unit) in columns.items()
        },
        tables={"curve": Table(columns), **(state.tables if state else {})},
        scene=state.scene if state else outline_scene(system),
        charts=(*charts, *(state.charts if state else ())),
        choices={**system.choices, **ground_choices(system)},
    )
