"""Steady vibration of the whole model: structure, foundation and ground."""

from functools import partial
from typing import Literal

import numpy as np
from pydantic import Field

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.memory import require_memory
from pilefem._core.progress import progress
from pilefem.ground.incident_wave import incident_wave
from pilefem.model.builder import Movement
from pilefem.model.model import Model
from pilefem.model.system import System
from pilefem.results.harmonic import HarmonicResult, harmonic_result, pile_amplitudes
from pilefem.solvers.base import Solver
from pilefem.solvers.impedance import Frequencies, assemble_for
from pilefem.solvers.linear.problem import LinearProblem, dynamic_stiffness


class Harmonic(Solver[HarmonicResult]):
    """Complex response at each frequency (Hz), with all masses and dashpots.

    The `excitation` is the model's loads, taken as amplitudes, or a vertically incident shear
    wave that moves the free surface by 1 m along x or y.
    """

    frequencies: Frequencies = Field(kw_only=False)
    excitation: Literal["loads", "shear-wave-x", "shear-wave-y"] = "loads"

    def _solve(self, model: Model) -> HarmonicResult:
        system = assemble_for(model, self.frequencies)
        require_memory(
            48.0 * len(self.frequencies) * system.full_size,
            f"the response at {len(self.frequencies):,} frequencies",
            "ask for fewer",
        )
        matrix, displacements, piles = dynamic_stiffness(system), [], []
        with progress("Harmonic response", len(self.frequencies)) as report:
            for frequency in self.frequencies:
                forces, field = self._excitation(system, frequency)
                problem = LinearProblem(system, frequency, matrix(frequency))
                displacement, contact = problem.solve(forces, field)
                displacements.append(displacement.astype(complex))
                piles.append(pile_amplitudes(system, frequency, displacements[-1], contact))
                report(len(displacements))
        by_node = np.reshape(displacements, (len(displacements), -1, 6))
        return harmonic_result(system, np.array(self.frequencies), by_node, piles, self.excitation)

    def _excitation(self, system: System, frequency: float) -> tuple[Array, Movement | None]:
        if self.excitation != "loads":
            if system.vertical:
                raise InputError('got "vertical"; a shear wave needs "full"', "interaction")
            axis = "xy".index(self.excitation[-1])
            return np.zeros(system.full_size), partial(
                incident_wave, system.ground, frequency, axis
            )
        if len(system.loads) != 1:
            raise InputError(
                f"got {len(system.loads)} load cases; give one, or excite with a shear wave",
                "loads",
            )
        ((case, forces),) = system.loads.items()
        if system.moves_ground(case):
            raise InputError("ground movement is a static load; remove it", "loads")
        return forces, None
