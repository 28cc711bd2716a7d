"""Histories of chosen nodes."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.model.builder import dof_indices
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.earthquake import HISTORY_UNITS
from pilefem.results.table import Table
from pilefem.solvers.transient.equations import Equations
from pilefem.solvers.transient.recorder import Recorder

_KINDS = ("displacement", "velocity", "acceleration")
_LUMPED = 400  # coupled masses; more are those of a mesh, and are not singular
_FEW = 8  # raw nodes, which are then all reported


def reported_nodes(system: System, asked: tuple[int, ...]) -> dict[str, int]:
    """Named nodes, those asked for, and the free raw nodes if they are few."""
    for node in asked:
        if node >= len(system.points):
            raise InputError(f"node {node} does not exist; use those from add_nodes", "nodes")
    free = np.unique(system.unknowns // 6)
    raw = free[free < len(system.model.nodes)]
    numbered = [*asked, *(raw.tolist() if len(raw) <= _FEW else ())]
    named = dict(sorted(system.named_nodes.items(), key=lambda item: -item[1]))
    return named | {f"node_{node}": node for node in numbered}


class NodeResponses:
    """Stores the few unknowns on which the chosen nodes depend."""

    def __init__(
        self, equations: Equations, recorder: Recorder, named: dict[str, int], everything: bool
    ) -> None:
        self._recorder, self._names = recorder, list(named)
        others = np.arange(len(equations.system.points) if everything else 0)
        self._nodes = np.append(np.array(list(named.values()), int), others)
        rows = equations.expansion[dof_indices(self._nodes).ravel()]
        entries = np.unique(rows.indices)
        self._rows = rows[:, entries]
        self._massless = _without_inertia(self._rows, equations.mass[entries][:, entries])
        self._columns = [recorder.store(entries, kind) for kind in _KINDS]

    def finish(self, reference: Array, axis: int | None, time_step: float) -> None:
        """Read the run. Without ground motion, the axis is that of the greatest movement."""
        stored = (self._recorder.history(columns).T for columns in self._columns)
        move, speed, rate = (self._rows @ each for each in stored)
        if len(reference) > 2 and len(free := np.flatnonzero(self._massless)):
            # Without inertia, Newmark's rates keep every jolt as a saw-tooth; differences do not.
            speed[free, 1:] = np.gradient(move[free], time_step, axis=1, edge_order=2)[:, 1:]
            rate[free, 1:-1] = np.diff(move[free], 2, axis=1) / time_step**2
            rate[free, -1] = 2 * rate[free, -2] - rate[free, -3]
        self._relative = [each.reshape(-1, 6, len(reference)) for each in (move, speed, rate)]
        if axis is None:
            axis = int(np.ptp(self._relative[0][:, :3], axis=2).max(axis=0, initial=0).argmax())
        self.axis, self._reference = axis, reference

    def peaks(self) -> dict[str, Quantity]:
        found = {
            name: Quantity(np.abs(values).max(), unit)
            for name, (values, unit) in self._along().items()
            if not name.endswith(("absolute_displacement", "velocity"))
        }
        if "cap" in self._names:
            rotation = self._relative[0][self._names.index("cap"), 3:]
            found["cap_rotation"] = Quantity(np.sqrt((rotation**2).sum(axis=0).max()), "rad")
        return found

    def arrays(self) -> dict[str, Quantity]:
        names = self._names + [""] * (len(self._nodes) - len(self._names))
        found = {"nodes": Quantity(self._nodes), "node_names": Quantity(np.array(names, str))}
        found["rotation"] = Quantity(self._relative[0][:, 3:].transpose(2, 0, 1), "rad")
        for index, kind in enumerate(_KINDS):
            unit = HISTORY_UNITS[f"relative_{kind}"]
            ground = np.outer(self._reference[:, index], np.eye(3)[self.axis])
            found[f"relative_{kind}"] = Quantity(
                self._relative[index][:, :3].transpose(2, 0, 1), unit
            )
            found[f"ground_{kind}"] = Quantity(ground, unit)
        return found

    def report(self, times: Array) -> tuple[Table, list[Chart]]:
        columns = {"time": Quantity(times, "s"), **self._along()}
        if self._reference.any():
            columns["ground_displacement"] = Quantity(self._reference[:, 0], "m")
            columns["ground_acceleration"] = Quantity(self._reference[:, 2], "m/s²")
        moves = [f"{name}_relative_displacement" for name in self._names[:4]]
        rates = [f"{name}_absolute_acceleration" for name in self._names[:4]]
        rates += ["ground_acceleration"] * ("ground_acceleration" in columns)
        return Table(columns), [
            Chart(f"{title} along {'xyz'[self.axis]}", "histories", "time", tuple(shown))
            for title, shown in (("Relative displacement", moves), ("Absolute acceleration", rates))
            if shown
        ]

    def _along(self) -> dict[str, Quantity]:
        found: dict[str, Quantity] = {}
        for row, name in enumerate(self._names):
            move, speed, rate = (each[row, self.axis] for each in self._relative)
            found |= {
                f"{name}_relative_displacement": Quantity(move, "m"),
                f"{name}_absolute_displacement": Quantity(move + self._reference[:, 0], "m"),
                f"{name}_relative_velocity": Quantity(speed, "m/s"),
                f"{name}_absolute_acceleration": Quantity(rate + self._reference[:, 2], "m/s²"),
            }
        return found


def _without_inertia(rows: sparse.csr_array, mass: sparse.csr_array) -> Array:
    """Which rows change in some motion that moves no mass."""
    diagonal = mass.diagonal()
    found = abs(rows) @ (diagonal <= 0) > 0
    coupled = np.flatnonzero((np.diff(mass.indptr) > 1) & (diagonal > 0))
    if 0 < len(coupled) <= _LUMPED:
        scale = diagonal[coupled] ** -0.5
        values, vectors = np.linalg.eigh(
            mass[coupled].toarray()[:, coupled] * np.outer(scale, scale)
        )
        moved = rows[:, coupled].toarray() * scale
        found |= np.abs(moved @ vectors[:, values < 1e-10]).sum(axis=1) > 1e-6 * np.abs(moved).sum(
            axis=1
        )
    return found
