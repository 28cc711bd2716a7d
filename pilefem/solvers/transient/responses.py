"""Chooses what a run records, and turns it into a result."""

from dataclasses import replace
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, warn
from pilefem._core.quantity import Quantity
from pilefem.elements.base import Element
from pilefem.elements.fitted_foundation import FittedFoundation
from pilefem.elements.pile_rows import PileRows
from pilefem.results.chart import Chart
from pilefem.results.earthquake import EarthquakeResult
from pilefem.results.recovery.geometry import outline_scene
from pilefem.results.recovery.moving_scene import on_scene
from pilefem.results.scene import Cells, Scene
from pilefem.results.table import Table
from pilefem.solvers.transient.equations import Equations
from pilefem.solvers.transient.excitation import Shaking
from pilefem.solvers.transient.integration import Integration
from pilefem.solvers.transient.node_responses import NodeResponses, reported_nodes
from pilefem.solvers.transient.pile_responses import PileResponses
from pilefem.solvers.transient.point_responses import point_responses, unused_name
from pilefem.solvers.transient.recorder import Recorder

_ENERGIES = ("input", "kinetic", "damping", "strain")
_DIVERGED = 0.5  # energy from nowhere, over the largest energy
_POOR_BALANCE = 0.02


class Responses:
    """Made before the run, which fills `recorder`; `result` reads it afterwards."""

    def __init__(self, equations: Equations, store: str, nodes: tuple[int, ...]) -> None:
        self._equations, self._system, self._brief = equations, equations.system, store == "peaks"
        self.recorder = recorder = Recorder(equations)
        named = reported_nodes(self._system, nodes)
        self._nodes = NodeResponses(equations, recorder, named, store == "all")
        self._points = point_responses(equations, recorder, store)
        self._energy = recorder.store(np.arange(len(_ENERGIES)), "energy")
        self._rows = next((x for x in self._points if isinstance(x.element, PileRows)), None)
        self._piles = None
        if self._system.piles is not None and not (self._brief and self._rows):
            self._piles = PileResponses(equations, recorder)
        if not self._brief:
            moves = np.flatnonzero(np.arange(self._system.full_size) % 6 < 3)
            self._moves = recorder.watch(equations.expansion[moves]).reshape(-1, 3)

    def result(
        self, run: Integration, shaking: Shaking, axis: int | None, stops: list[int]
    ) -> EarthquakeResult:
        self._nodes.finish(shaking.reference, axis, run.scheme.time_step)
        times = run.scheme.time_step * np.arange(len(shaking.reference))
        peaks = self._peaks(run)
        summary: dict[str, Any] = {
            "peaks": {name: float(peak.values) for name, peak in peaks.items()},
            "energy_error": self._energy_error(run.static_energy),
            "time_step": run.scheme.time_step,
            "steps": len(times) - 1,
            "cut_steps": run.cuts,
            "unknowns": self._system.size,
        }
        units = {f"peaks.{name}": peak.unit for name, peak in peaks.items()} | {"time_step": "s"}
        choices = {**self._system.choices, "direction": "xyz"[self._nodes.axis]}
        choices["reference_depth"] = shaking.reference_depth
        result = EarthquakeResult(
            analysis="earthquake", summary=summary, units=units, choices=choices
        )
        if self._brief:
            return result
        tables, charts = self._report(times, shaking)
        arrays = self._nodes.arrays()
        for each in self._points:
            arrays |= each.arrays()
        scene = self._scene(run, times[stops])
        return replace(result, tables=tables, charts=tuple(charts), arrays=arrays, scene=scene)

    def _peaks(self, run: Integration) -> dict[str, Quantity]:
        peaks = self._nodes.peaks()
        for each in reversed(self._points):
            peaks |= each.peaks()
        if self._piles is not None and self._rows is None:
            peaks |= self._piles.peaks()
        taken = [each.name for each in self._points]
        for own in run.own.elements:
            taken.append(unused_name(own.element.part, taken))
            peaks |= {f"{taken[-1]}_{k}": Quantity(v.max(), u) for k, (v, u) in own.peaks.items()}
        return peaks

    def _energy_error(self, static: float) -> float:
        energy = self.recorder.history(self._energy)
        energy[:, 0] += energy[0, 1]  # supports with mass may start with some speed
        largest = max(np.abs(energy).max(), 1e-6 * static)  # at rest, there is only rounding
        error = float(np.abs(energy @ (1, -1, -1, -1)).max() / largest) if largest else 0.0
        # A scheme with numerical damping may lose any share, but none may make energy.
        if not error <= 1 or (energy @ (-1, 1, 1, 1)).max() > _DIVERGED * largest:
            raise AnalysisError(
                f"the integration has diverged: the energy balance is out by {error:.0%}; shorten "
                "time_step, or leave beta and gamma at their defaults"
            )
        if error > _POOR_BALANCE:
            warn(
                f"the energy balance is out by {error:.1%}: the scheme damps or distorts the "
                "response at this step; shorten time_step"
            )
        return error

    def _report(self, times: Array, shaking: Shaking) -> tuple[dict[str, Table], list[Chart]]:
        histories, charts = self._nodes.report(times)
        tables = {"histories": histories}
        sections = [each.report(self._system.points, times) for each in reversed(self._points)]
        if self._piles is not None:
            sections.append(self._piles.report(self._curvature_ratios()))
        for more_tables, more_charts in sections:
            tables, charts = tables | more_tables, charts + more_charts
        if len(shaking.depths) > 1:
            peak = Quantity(np.abs(shaking.relative[:, 0]).max(axis=0), "m")
            depth = Quantity(np.array(shaking.depths), "m")
            tables["free_field"] = Table({"depth": depth, "relative_displacement": peak})
            shown = ("relative_displacement",)
            charts.append(Chart("Peaks of the free field", "free_field", "depth", shown, "profile"))
        energy = zip(_ENERGIES, self.recorder.history(self._energy).T, strict=True)
        columns = {name: Quantity(values, "kJ") for name, values in energy}
        tables["energy"] = Table({"time": Quantity(times, "s"), **columns})
        return tables, [*charts, Chart("Energy", "energy", "time", _ENERGIES)]

    def _curvature_ratios(self) -> Array | None:
        if self._rows is None or not self._rows.ductility.any():
            return None
        rows = self._rows.element
        assert isinstance(rows, PileRows)
        return rows.by_row(self._rows.ductility)[rows.row_of(self._system.pile_heads)]

    def _scene(self, run: Integration, times: Array) -> Scene:
        system, scene = self._system, outline_scene(self._system)
        states = np.column_stack([*run.frames, run.problem.now.displacement])
        by_node = (self._equations.expansion @ states).T.reshape(len(times) + 1, -1, 6)
        peaks = self.recorder.peak(self._moves)
        for element in system.elements:
            if isinstance(element, FittedFoundation):  # its inner nodes are no part of the shape
                by_node[:, element.nodes[0, 1:]] = peaks[element.nodes[0, 1:]] = 0
        moves = on_scene(system, scene, by_node)
        cap = peaks[[system.named_nodes.get("cap", 0)]]
        peaks = np.vstack([peaks, np.repeat(cap, len(scene.points) - len(peaks), axis=0)])
        fields = {
            "displacement": Quantity(moves[-1], "m"),
            "peak_relative_displacement": Quantity(peaks[:, self._nodes.axis], "m"),
        }
        known: list[tuple[Element, dict[str, Quantity]]]
        known = [(each.element, each.fields()) for each in self._points]
        for own in run.own.elements:
            known.append((own.element, {f"peak_{name}": x for name, x in own.peaks.items()}))
        cells = [_with_fields(each, known) for each in scene.cells]
        if self._piles is not None:
            cells[-1] = replace(cells[-1], fields=cells[-1].fields | self._piles.fields())
        if not len(times):
            return Scene(scene.points, tuple(cells), fields)
        frames = {"displacement": Quantity(moves[:-1], "m")}
        return Scene(scene.points, tuple(cells), fields, times, frames)


def _with_fields(cells: Cells, known: list[tuple[Element, dict[str, Quantity]]]) -> Cells:
    for element, fields in known:
        nodes = element.nodes[:, : cells.nodes.shape[1]]
        if element.part == cells.part and np.array_equal(nodes, cells.nodes):
            return replace(cells, fields=cells.fields | fields)
    return cells
