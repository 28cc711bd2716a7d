"""The foundation's complex stiffness and kinematic response over frequency."""

from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError, warn
from pilefem._core.progress import progress
from pilefem._core.spec import NonNegative
from pilefem.ground.incident_wave import incident_wave
from pilefem.model.foundation import foundation_of, reference_loads
from pilefem.model.model import Model
from pilefem.model.rigid import rigid_motion
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System
from pilefem.results.impedance import ImpedanceResult, impedance_result
from pilefem.solvers.base import Solver
from pilefem.solvers.cautions import warn_if_nonlinear
from pilefem.solvers.linear.problem import LinearProblem, dynamic_stiffness

Frequencies = Annotated[tuple[NonNegative, ...], Field(min_length=1, max_length=100_000)]
_NEGLIGIBLE = 1e-9  # of the holding springs
_NEGATIVE_DAMPING = 2e-3  # of the stiffness: more than the integration can explain


class Impedance(Solver[ImpedanceResult]):
    """The 6 × 6 stiffness about the origin at each frequency (Hz); 0 gives the static one.

    Loads, a pier and the raft's own mass are left out. Piles without a raft get a rigid cap.
    One mesh, fine enough for the highest frequency, serves them all.
    """

    frequencies: Frequencies = Field(kw_only=False)

    def _solve(self, model: Model) -> ImpedanceResult:
        system = assemble_for(foundation_of(model), self.frequencies)
        if model.interaction == "vertical":
            raise InputError('got "vertical"; a 6 × 6 stiffness needs "full"', "interaction")
        if max(self.frequencies) and system.full_matrix("mass", model.elements).nnz:
            warn("the impedance includes the mass of raw elements; leave out any that stand on top")
        sweep, found = _Sweep(system), []
        with progress("Impedance", len(self.frequencies)) as report:
            for frequency in self.frequencies:
                found.append(sweep.at(frequency))
                report(len(found))
        matrices, kinematic = (np.array(each, dtype=complex) for each in zip(*found, strict=True))
        return impedance_result(system, np.array(self.frequencies), matrices, kinematic)


def assemble_for(model: Model, frequencies: tuple[float, ...]) -> System:
    """The system for a sweep, with the warnings that a linear dynamic analysis owes."""
    system = model.assemble(dynamic=True, max_frequency=max(frequencies))
    warn_if_nonlinear(system)
    if max(frequencies) and system.boundary is None and system.slab is not None:
        warn("springs radiate no waves and carry no soil damping; use boundary elements for those")
    return system


class _Sweep:
    """Solves with known springs on a rigid slab, then takes them off again.

    The springs hold motions that have no stiffness of their own, as over pinned heads.
    """

    def __init__(self, system: System) -> None:
        assert system.slab is not None and system.ground is not None
        self.system, self.ground, self.matrix = system, system.ground, dynamic_stiffness(system)
        # Working about the slab's own centre keeps a distant origin from costing digits.
        centre = system.slab.middle[None]
        self.to_centre, self.to_origin = rigid_motion(centre)[0], rigid_motion(-centre)[0]
        self.loads = reference_loads(system)
        size = np.sqrt(system.slab.outline.area)
        self.typical = self.ground.soil_at(0.5).shear_modulus * np.repeat([size, size**3], 3)
        self.springs = np.diag(self.typical) * isinstance(system.slab, RigidSlab)
        at_slab = sparse.csr_array(self.loads * self.springs.any())
        self.holding = at_slab @ sparse.csr_array(self.springs) @ at_slab.T

    def at(self, frequency: float) -> tuple[Array, Array]:
        problem = LinearProblem(self.system, frequency, self.matrix(frequency) + self.holding)
        waves = [partial(incident_wave, self.ground, frequency, axis) for axis in (0, 1)]
        forces = np.hstack([self.loads, np.zeros((len(self.loads), 2))])
        motion = self.loads.T @ problem.solve(forces, [*[None] * 6, *waves])[0]
        scale = np.sqrt(np.outer(self.typical, self.typical))
        if np.linalg.cond(motion[:, :6] * scale) > 1 / _NEGLIGIBLE:
            raise InputError(
                "hold the foundation, so its stiffness is infinite; remove them", "supports"
            )
        held = np.linalg.inv(motion[:, :6])
        stiffness = ((held + held.T) / 2 - self.springs) / scale
        stiffness[np.abs(stiffness) < _NEGLIGIBLE] = 0
        _require_passive(stiffness, frequency)
        kinematic = np.linalg.pinv(stiffness) / scale @ held @ motion[:, 6:]
        return self.to_centre.T @ (stiffness * scale) @ self.to_centre, self.to_origin @ kinematic


def _require_passive(stiffness: Array, frequency: float) -> None:
    size = np.sqrt(np.maximum(np.abs(stiffness).max(axis=1), _NEGLIGIBLE))
    if np.linalg.eigvalsh(stiffness.imag / np.outer(size, size)).min() < -_NEGATIVE_DAMPING:
        raise AnalysisError(
            f"the damping came out negative at {frequency:g} Hz; the ground is at an undamped "
            "resonance, or a Green's function has the wrong sign of time. Give the layers damping"
        )
