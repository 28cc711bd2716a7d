"""The result of a harmonic analysis."""

from dataclasses import dataclass, replace

import numpy as np

from pilefem._core.arrays import DOFS, Array
from pilefem._core.quantity import Quantity
from pilefem.model.foundation import reference_loads
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.recovery.geometry import ground_choices, outline_scene
from pilefem.results.recovery.moving_scene import on_scene
from pilefem.results.recovery.piles import PileForces
from pilefem.results.recovery.solution import Solution
from pilefem.results.result import Result
from pilefem.results.scene import Scene
from pilefem.results.table import Table

_MOST_RAW_NODES = 10
_PILE_UNITS = {"axial": "kN", "shear": "kN", "moment": "kN·m"}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HarmonicResult(Result):
    """Steady absolute motion, with time factor exp(+iωt)."""

    @property
    def frequencies(self) -> Array:
        """In Hz."""
        return self.arrays["frequencies"].values

    @property
    def displacement(self) -> Array:
        """Complex (frequencies, nodes, 6), in m and rad. Raw nodes keep their numbers."""
        return self.arrays["displacement"].values


def pile_amplitudes(system: System, frequency: float, displacement: Array, contact: Array) -> Array:
    """The largest axial force, shear and moment along each pile, shape (piles, 3)."""
    if system.piles is None:
        return np.zeros((0, 3))
    forces = {}
    for element in system.pile_elements:
        points, local = system.points[element.nodes], displacement[system.indices(element)]
        if (mass := element.mass(points)) is not None:
            matrix = element.stiffness(points) - (2 * np.pi * frequency) ** 2 * mass
            forces[id(element)] = np.einsum("eij,ej->ei", matrix, local)
    solution = Solution(system, displacement, contact, 0 * displacement, nodal_forces=forces)
    return PileForces(solution, system.piles).largest()


def harmonic_result(
    system: System, frequencies: Array, displacement: Array, piles: list[Array], excitation: str
) -> HarmonicResult:
    order = np.argsort(frequencies)
    columns = {
        f"{name}_{dof}": Quantity(np.abs(motion[order, index]), "m" if index < 3 else "rad")
        for name, motion in _followed(system, displacement).items()
        for index, dof in enumerate(DOFS)
    }
    if system.piles is not None:
        largest = np.max(piles, axis=1)[order].T
        for (name, unit), values in zip(_PILE_UNITS.items(), largest, strict=True):
            columns[f"pile_{name}"] = Quantity(values, unit)
    top = {
        unit: max(v.max() for v, u in columns.values() if u == unit) for _, unit in columns.values()
    }
    moving = {name: each for name, each in columns.items() if each[0].max() > 1e-6 * top[each[1]]}
    moving = {name: each for name, each in moving.items() if each.values.max() > 1e-12}
    peaks = {name: float(each.values.max()) for name, each in moving.items()}
    where = {name: float(frequencies[order][each.values.argmax()]) for name, each in moving.items()}
    return HarmonicResult(
        analysis="harmonic",
        summary={"peaks": peaks, "peak_frequencies": where},
        units={"peak_frequencies": "Hz", **{f"peaks.{k}": v.unit for k, v in moving.items()}},
        tables={"amplitudes": Table({"frequency": Quantity(frequencies[order], "Hz"), **columns})},
        arrays={
            "frequencies": Quantity(frequencies, "Hz"),
            "displacement": Quantity(displacement, "m, rad"),
        },
        scene=_strongest(system, displacement),
        charts=(Chart("Amplitudes", "amplitudes", "frequency", tuple(moving)),) if moving else (),
        choices={
            **system.choices,
            **ground_choices(system, frequencies.max()),
            "excitation": excitation,
        },
    )


def _followed(system: System, displacement: Array) -> dict[str, Array]:
    """The motions (frequencies, 6) that go into the table, by name."""
    nodes = {
        name: node for name, node in system.named_nodes.items() if name not in ("cap", "basement")
    }
    nodes |= {f"node_{node}": node for node in range(min(len(system.model.nodes), _MOST_RAW_NODES))}
    motions = {name: displacement[:, node] for name, node in nodes.items()}
    if system.slab is not None:
        return {
            "foundation": displacement.reshape(len(displacement), -1) @ reference_loads(system),
            **motions,
        }
    heads = system.pile_heads[:_MOST_RAW_NODES]
    return {f"head_{pile}": displacement[:, node] for pile, node in enumerate(heads)} | motions


def _strongest(system: System, displacement: Array) -> Scene:
    """The model with its motion at the frequency where it moves most."""
    scene = outline_scene(system)
    motion = displacement[np.abs(displacement[..., :3]).max(axis=(1, 2)).argmax()]
    motion = on_scene(system, scene, motion[None])[0]
    fields = {
        "displacement": Quantity(motion.real, "m"),
        "displacement_imag": Quantity(motion.imag, "m"),
        "amplitude": Quantity(np.linalg.norm(motion, axis=1), "m"),
    }
    return replace(scene, fields=fields)
