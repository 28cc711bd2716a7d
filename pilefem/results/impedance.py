"""The result of an impedance analysis."""

from dataclasses import dataclass

import numpy as np

from pilefem._core.arrays import DOFS, Array
from pilefem._core.quantity import Quantity
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.recovery.geometry import ground_choices, outline_scene
from pilefem.results.result import Result
from pilefem.results.table import Table

_TERMS = {
    "sway_x": (0, 0),
    "sway_y": (1, 1),
    "vertical": (2, 2),
    "rocking_x": (3, 3),
    "rocking_y": (4, 4),
    "torsion": (5, 5),
    "sway_x_rocking_y": (0, 4),
    "sway_y_rocking_x": (1, 3),
}
_UNITS = ("kN/m", "kN/rad", "kN·m/rad")  # by how many of a term's two indices are rotations


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImpedanceResult(Result):
    """Complex stiffness and kinematic response, about the origin and in the order ux ... rz."""

    @property
    def frequencies(self) -> Array:
        """In Hz."""
        return self.arrays["frequencies"].values

    @property
    def matrices(self) -> Array:
        """Complex (frequencies, 6, 6), in kN, m and rad. The imaginary part is ω × damping."""
        return self.arrays["matrices"].values

    @property
    def kinematic(self) -> Array:
        """Complex (frequencies, 6, 2): the massless foundation's motion under a vertically
        incident shear wave that moves the free surface by 1 m along x, or along y."""
        return self.arrays["kinematic"].values


def impedance_result(
    system: System, frequencies: Array, matrices: Array, kinematic: Array
) -> ImpedanceResult:
    values = {"frequencies": frequencies, "real": matrices.real, "imag": matrices.imag}
    summary = {
        "impedance": {key: each.tolist() for key, each in values.items()},
        "lowest_frequency": _headline(frequencies, matrices),
        "unknowns": system.size + (system.boundary.size if system.boundary else 0),
    }
    units = {f"lowest_frequency.{name}": _unit(*term) for name, term in _TERMS.items()}
    units |= {"impedance.frequencies": "Hz", "lowest_frequency.frequency": "Hz"}
    order = np.argsort(frequencies)
    return ImpedanceResult(
        analysis="impedance",
        summary=summary,
        units=units,
        tables={
            "impedance": _impedance_table(frequencies[order], matrices[order]),
            "kinematic": _kinematic_table(frequencies[order], kinematic[order]),
        },
        arrays={
            "frequencies": Quantity(frequencies, "Hz"),
            "matrices": Quantity(matrices, "kN, m, rad"),
            "kinematic": Quantity(kinematic, "m/m, rad/m"),
        },
        scene=outline_scene(system),
        charts=_charts() if len(frequencies) > 1 else (),
        choices={**system.choices, **ground_choices(system, frequencies.max())},
    )


def _unit(row: int, column: int) -> str:
    return _UNITS[row // 3 + column // 3]


def _headline(frequencies: Array, matrices: Array) -> dict[str, float]:
    lowest = matrices[frequencies.argmin()].real
    diagonal = {name: float(lowest[i, j]) for name, (i, j) in _TERMS.items() if i == j}
    return {"frequency": float(frequencies.min()), **diagonal}


def _impedance_table(frequencies: Array, matrices: Array) -> Table:
    columns = {"frequency": Quantity(frequencies, "Hz")}
    for name, (row, column) in _TERMS.items():
        columns[f"{name}_real"] = Quantity(matrices[:, row, column].real, _unit(row, column))
        columns[f"{name}_imag"] = Quantity(matrices[:, row, column].imag, _unit(row, column))
    return Table(columns)


def _kinematic_table(frequencies: Array, kinematic: Array) -> Table:
    columns = {"frequency": Quantity(frequencies, "Hz")}
    for wave, axis in enumerate("xy"):
        for index, name in enumerate(DOFS):
            unit = "m/m" if index < 3 else "rad/m"
            columns[f"{name}_wave_{axis}"] = Quantity(np.abs(kinematic[:, index, wave]), unit)
    return Table(columns)


def _charts() -> tuple[Chart, ...]:
    def terms(title: str, *names: str) -> Chart:
        values = tuple(f"{name}_{part}" for name in names for part in ("real", "imag"))
        return Chart(title, "impedance", "frequency", values)

    responses = ("ux_wave_x", "uy_wave_y", "ry_wave_x", "rx_wave_y")
    return (
        terms("Sway", "sway_x", "sway_y"),
        terms("Vertical and torsion", "vertical", "torsion"),
        terms("Rocking", "rocking_x", "rocking_y"),
        Chart("Kinematic response, amplitude", "kinematic", "frequency", responses),
    )
