"""Envelopes along the piles: what the part above each node puts on the part below."""

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem._core.scatter import scatter
from pilefem.elements.beam import axes_around, block_rotation
from pilefem.model.builder import dof_indices
from pilefem.results.chart import Chart
from pilefem.results.table import Table
from pilefem.solvers.transient.equations import Equations
from pilefem.solvers.transient.recorder import Recorder

_AXIAL = 2


class PileResponses:
    """Restoring forces of each pile in input order, without those of inertia and damping."""

    def __init__(self, equations: Equations, recorder: Recorder) -> None:
        system, self._recorder = equations.system, recorder
        assert system.piles is not None
        self._system, self._at = system, system.piles.at
        counts = np.array([len(chain) for chain in system.pile_nodes])
        self._pile, self._heads = (
            np.repeat(np.arange(len(counts)), counts),
            counts.cumsum() - counts,
        )
        self._nodes = np.concatenate(system.pile_nodes)
        nodes, first, self._which, sharing = np.unique(self._nodes, True, True, True)
        axes = block_rotation(axes_around(system.piles.axis[self._pile[first]]), 2)
        rows = np.arange(6 * len(nodes)).reshape(-1, 6)
        blocks = [(axes / sharing[:, None, None], rows, dof_indices(nodes))]
        local = scatter(blocks, (rows.size, system.full_size))
        self._forces = recorder.watch(local @ _section_rows(equations))[rows[self._which]]
        if any(hasattr(each, "spans_pile") for each in system.pile_elements):
            self._forces[:, _AXIAL] = self._forces[self._heads, _AXIAL][self._pile]
        moves = equations.expansion[dof_indices(nodes)[:, :2].ravel()]
        self._moves = recorder.watch(moves).reshape(-1, 2)[self._which]

    def peaks(self) -> dict[str, Quantity]:
        forces, axial = self._recorder.peak(self._forces), self._axial()
        return {
            "pile_compression": Quantity(np.maximum(axial[1].max(), 0), "kN"),
            "pile_tension": Quantity(np.maximum(-axial[0].min(), 0), "kN"),
            "pile_shear": Quantity(forces[:, :2].max(), "kN"),
            "pile_moment": Quantity(forces[:, 3:5].max(), "kN·m"),
        }

    def report(self, ratios: Array | None) -> tuple[dict[str, Table], list[Chart]]:
        """`ratios` is each pile's peak curvature over its yield curvature, if it has one."""
        forces, moves = self._recorder.peak(self._forces), self._recorder.peak(self._moves)
        columns = {
            "min_axial": Quantity(self._axial()[0], "kN"),
            "max_axial": Quantity(self._axial()[1], "kN"),
        }
        for index, (along, about) in enumerate([("x", "y"), ("y", "x")]):
            if moves[:, index].any():
                columns[f"relative_deflection_{along}"] = Quantity(moves[:, index], "m")
                columns[f"shear_{along}"] = Quantity(forces[:, index], "kN")
                columns[f"moment_{about}"] = Quantity(forces[:, 4 - index], "kN·m")
        heads = {
            "pile": Quantity(np.arange(len(self._at))),
            **{name: Quantity(self._at[:, index], "m") for index, name in enumerate("xy")},
            **{name: Quantity(each[self._heads], unit) for name, (each, unit) in columns.items()},
            "max_moment": Quantity(np.maximum.reduceat(forces[:, 3:5].max(1), self._heads), "kN·m"),
        }
        if ratios is not None:
            heads["curvature_ratio"] = Quantity(ratios)
        depth = Quantity(0.0 - self._system.points[self._nodes, 2], "m")
        envelopes = Table({"pile": Quantity(self._pile), "depth": depth, **columns})
        shown = tuple(columns)[2:] or tuple(columns)
        chart = Chart("Peaks along the piles", "pile_envelopes", "depth", shown, "profile", "pile")
        return {"piles": Table(heads), "pile_envelopes": envelopes}, [chart]

    def fields(self) -> dict[str, Quantity]:
        """Peaks on each segment, pile by pile."""
        forces = self._recorder.peak(self._forces)
        upper = np.flatnonzero(self._pile[1:] == self._pile[:-1])
        forces = np.maximum(forces[upper], forces[upper + 1])
        return {
            "peak_axial": Quantity(forces[:, _AXIAL], "kN"),
            "peak_shear": Quantity(forces[:, :2].max(axis=1), "kN"),
            "peak_moment": Quantity(forces[:, 3:5].max(axis=1), "kN·m"),
        }

    def _axial(self) -> tuple[Array, Array]:
        return self._recorder.envelope(self._forces[:, _AXIAL])


def _section_rows(equations: Equations) -> sparse.csr_array:
    """Full forces on the elements' first nodes, from displacement, strain and force.

    A tip that is held to the ground has its reaction added.
    """
    system, spans = equations.system, {id(x.element): x.span for x in equations.strains}
    tips = np.unique([chain[-1] for chain in system.pile_nodes])
    held = np.isin(np.arange(system.full_size), np.intersect1d(dof_indices(tips), system.supported))
    of_motion, of_laws = [], []
    for element in system.pile_elements:
        points, indices = system.points[element.nodes], system.indices(element)
        share = ((np.arange(indices.shape[1]) < len(element.dofs)) * 1.0 - held[indices])[..., None]
        if not element.nonlinear:
            of_motion.append((share * element.stiffness(points), indices, indices))
            continue
        each = next(x.element for x in equations.strains if x.element is element)
        if (linear := each.linear_stiffness(points)) is not None:
            of_motion.append((share * linear, indices, indices))
        spread = each.strain_matrix(points).mT * each.weights(points)[:, None]
        numbers = np.r_[spans[id(each)]].reshape(len(each), -1) + equations.nonlinear
        of_laws.append((share * spread, indices, numbers))
    motion = scatter(of_motion, (system.full_size,) * 2) @ equations.expansion
    laws = scatter(of_laws, (system.full_size, 2 * equations.nonlinear))
    return sparse.hstack([motion, laws], format="csr")
