"""The result of a modal analysis."""

from dataclasses import dataclass, replace

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.recovery.geometry import ground_choices, outline_scene
from pilefem.results.recovery.moving_scene import on_scene
from pilefem.results.result import Result
from pilefem.results.table import Table

_PLOTTED = 4


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ModalResult(Result):
    """Modes in order of frequency."""

    @property
    def frequencies(self) -> Array:
        """In Hz."""
        return self.tables["modes"]["frequency"]

    @property
    def periods(self) -> Array:
        """In s."""
        return self.tables["modes"]["period"]

    @property
    def shapes(self) -> Array:
        """Shape (modes, nodes, 6), scaled to a modal mass of 1 t·m²."""
        return self.arrays["shapes"].values

    @property
    def effective_mass(self) -> Array:
        """In t, shape (modes, 3): along x, y and z."""
        return np.column_stack([self.tables["modes"][f"effective_mass_{x}"] for x in "xyz"])


def modal_result(
    system: System, frequencies: Array, shapes: Array, effective: Array, total: Array
) -> ModalResult:
    by_node = shapes.reshape(len(shapes), -1, 6)
    shares = effective / np.where(total > 0, total, 1)
    modes = {
        "mode": Quantity(np.arange(1, len(frequencies) + 1)),
        "frequency": Quantity(frequencies, "Hz"),
        "period": Quantity(1 / frequencies, "s"),
        **{f"effective_mass_{x}": Quantity(effective[:, i], "t") for i, x in enumerate("xyz")},
    }
    scene = outline_scene(system)
    moves = on_scene(system, scene, by_node)
    moves /= np.maximum(np.abs(moves).max(axis=(1, 2), keepdims=True), 1e-300)
    fields = {f"mode_{number}": Quantity(move) for number, move in enumerate(moves, 1)}
    tables = {"modes": Table(modes)}
    masses = tuple(f"effective_mass_{x}" for x in "xyz")
    charts = [Chart("Effective mass", "modes", "mode", masses, "bars")]
    if system.piles is not None:
        tables["pile_shapes"] = _first_pile(system, moves[:_PLOTTED])
        along = ("ux", "uy", "uz")
        charts.append(Chart("The first pile", "pile_shapes", "depth", along, "profile", "mode"))
    return ModalResult(
        analysis="modal",
        summary={
            "periods": (1 / frequencies).tolist(),
            "frequencies": frequencies.tolist(),
            "mass_share": dict(zip("xyz", shares.sum(axis=0).tolist(), strict=True)),
            "unknowns": system.size + (system.boundary.size if system.boundary else 0),
        },
        units={"periods": "s", "frequencies": "Hz"},
        tables=tables,
        arrays={"shapes": Quantity(by_node, "m, rad")},
        scene=replace(scene, fields={"displacement": fields["mode_1"], **fields}),
        charts=tuple(charts),
        choices={**system.choices, **ground_choices(system), "stiffness": "initial"},
    )


def _first_pile(system: System, moves: Array) -> Table:
    nodes = system.pile_nodes[0]
    return Table(
        {
            "mode": Quantity(np.repeat(np.arange(1, len(moves) + 1), len(nodes))),
            "depth": Quantity(np.tile(0.0 - system.points[nodes, 2], len(moves)), "m"),
            **{f"u{x}": Quantity(moves[:, nodes, i].ravel()) for i, x in enumerate("xyz")},
        }
    )
