"""Brings a boundary-element foundation into the time domain, by substructuring.

The foundation gives way to a model fitted to its impedance, whose far end follows the
foundation's kinematic response to the free field.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import fft, sparse
from scipy.interpolate import CubicSpline

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem._core.quantity import Quantity
from pilefem.elements.base import Element
from pilefem.elements.fitted_foundation import FittedFoundation
from pilefem.elements.lumped import PointMass
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion
from pilefem.model.builder import Builder, dof_indices
from pilefem.model.component import Component, Order
from pilefem.model.rigid import rigid_motion
from pilefem.model.slab import RigidSlab
from pilefem.model.system import System
from pilefem.results.chart import Chart
from pilefem.results.table import Table
from pilefem.solvers.impedance import Impedance
from pilefem.solvers.transient.excitation import Shaking, kinematics
from pilefem.solvers.transient.impedance_fit import Fit, fit_impedance

_SAMPLES = np.linspace(0, 1, 21) ** 1.5  # of the highest frequency; closest where structures sway
_POOR_FIT = 0.1
_TERMS = ("sway_x", "sway_y", "vertical", "rocking_x", "rocking_y", "torsion")


class Condensed(NamedTuple):
    """The system with the fitted foundation, and what it was fitted to."""

    system: System
    element: FittedFoundation
    fit: Fit
    frequencies: Array
    matrices: Array
    kinematic: Array

    def shaking(self, surface: Motion, axis: int) -> Shaking:
        """The input motion under a free-field surface motion."""
        entries = np.searchsorted(self.system.supported, dof_indices(self.element.nodes[0, 1]))
        shape = len(self.system.supported), 6
        supports = sparse.csr_array((np.ones(6), (entries, np.arange(6))), shape=shape)
        relative = np.zeros((len(surface), 3, 6))
        if axis == 2:
            warn("under vertical shaking, the foundation's input motion is taken as the free field")
        else:
            relative = self._kinematic_history(surface, axis)
        return Shaking(kinematics(surface.acceleration, surface.time_step), supports, relative)

    def summary(self) -> dict[str, float]:
        error = self.fit.error
        return {"max": float(error.max()), "mean": float(error.mean()), "static": float(error[0])}

    def report(self) -> tuple[Table, list[Chart]]:
        columns = {"frequency": Quantity(self.frequencies, "Hz"), "error": Quantity(self.fit.error)}
        both = {"": self.matrices, "_fit": self.fit.at(self.frequencies)}
        for index, term in enumerate(_TERMS):
            unit = "kN/m" if index < 3 else "kN·m/rad"
            for suffix, matrices in both.items():
                columns[f"{term}_real{suffix}"] = Quantity(matrices[:, index, index].real, unit)
                columns[f"{term}_imag{suffix}"] = Quantity(matrices[:, index, index].imag, unit)
        return Table(columns), [
            Chart(title, "impedance_fit", "frequency", tuple(x for x in columns if term in x))
            for title, term in (("Fit of sway", "sway_x"), ("Fit of rocking", "rocking_y"))
        ]

    def _kinematic_history(self, surface: Motion, axis: int) -> Array:
        """Input motion less the free field. Above the fitted band its ratio is held constant."""
        size = fft.next_fast_len(2 * len(surface), real=True)
        omega = 2 * np.pi * fft.rfftfreq(size, surface.time_step)[:, None]
        known = 2 * np.pi * self.frequencies[1:, None]
        # The difference vanishes as ω², so its ratio to the acceleration is smooth down to rest.
        ratio = (self.kinematic[1:, :, axis] - np.eye(6)[axis]) / -(known**2)
        inside = np.clip(omega, known[0], known[-1])
        transfer = CubicSpline(known[:, 0], ratio)(inside[:, 0])
        transfer *= (inside / np.maximum(omega, inside)) ** 2
        displacement = transfer * fft.rfft(surface.acceleration, size)[:, None]
        spectra = np.stack([displacement * (1j * omega) ** order for order in range(3)], axis=1)
        return np.ascontiguousarray(fft.irfft(spectra, size, axis=0)[: len(surface)])


def condense(system: System, ground: Ground | None, max_frequency: float) -> Condensed:
    """Fit the foundation of a system, standing in the given ground, up to a frequency (Hz)."""
    if not (
        isinstance(system.slab, RigidSlab) or (not system.slab and len(system.pile_heads) == 1)
    ):
        raise InputError(
            "in time, a boundary-element foundation moves as one body; give it a raft with "
            "rigid = true, or use springs as the ground model",
            "raft",
        )
    if any(map(system.moves_ground, system.loads)):
        raise InputError(
            "ground movement cannot act on a boundary-element foundation in time; remove it",
            "loads",
        )
    model, frequencies = system.model, max_frequency * _SAMPLES
    below = [each for each in model.components if each.order < Order.STRUCTURE]
    alone = model.replace(ground=ground, components=below, elements=())
    try:
        impedance = Impedance(tuple(frequencies)).solve(alone)
    except InputError as error:
        raise InputError(error.problem, error.key.replace("frequencies", "max_frequency")) from None
    # The fit is made about the node that it will hold, wherever the origin lies.
    place = system.points[[system.named_nodes["cap"] if system.slab else system.pile_heads[0]]]
    to_origin, to_node = rigid_motion(-place)[0], rigid_motion(place)[0]
    matrices, kinematic = (
        to_origin.T @ impedance.matrices @ to_origin,
        to_node @ impedance.kinematic,
    )
    fit = fit_impedance(frequencies, matrices)
    if fit.error.max() > _POOR_FIT:
        warn(
            f"the fitted foundation misses its impedance by {fit.error.max():.0%} at "
            f"{frequencies[fit.error.argmax()]:.3g} Hz; see the table impedance_fit. It matters "
            "if the structure responds there; at low frequency the cause is high soil damping"
        )
    lumped = model.replace(components=(_Swap(fit=fit), *model.components)).assemble(dynamic=True)
    lumped.piles, lumped.pile_nodes, lumped.pile_elements = None, (), ()
    lumped.choices |= {**impedance.choices, "foundation": "fitted springs, dashpots and masses"}
    element = next(each for each in lumped.elements if isinstance(each, FittedFoundation))
    return Condensed(lumped, element, fit, frequencies, matrices, kinematic)


class _Swap(Component):
    """Built after the foundation and before the structure; keeps only the raft's mass of it."""

    fit: Any

    def build(self, builder: Builder) -> None:
        raw, fit = builder.model.elements, self.fit
        builder.elements[:] = [x for x in builder.elements if x in raw or _is_raft_mass(x)]
        node = builder.named_nodes["cap"] if builder.slab else int(builder.pile_heads[0])
        builder.named_nodes.setdefault("cap", node)
        added = builder.add_nodes(builder.points[[node] * (1 + -(-len(fit.circuits) // 6))])
        builder.fix(added[0])
        plain = np.array([fit.stiffness, fit.damping, fit.mass])
        builder.add(FittedFoundation([[node, *added]], plain, fit.circuits, fit.directions))


def _is_raft_mass(element: Element) -> bool:
    return isinstance(element, PointMass) and element.part == "raft"
