"""An assembled system, recast as the arrays of the compiled loop."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.elements.base import Element
from pilefem.elements.strain import StrainElement
from pilefem.materials import kernels
from pilefem.materials.laws import CompiledLaw
from pilefem.model.system import System
from pilefem.solvers.transient.compiled import INDEX, Rows, as_rows
from pilefem.solvers.transient.data import Matrices, Points
from pilefem.solvers.transient.factors import elimination_order, empty_factors, slots


class Strains(NamedTuple):
    """An element's points: their place among all points, and their initial tangents."""

    element: StrainElement
    span: slice
    initial: Array


class Equations:
    """M·a + C·v + K·u + Bᵀ·w·law(B·u) + users' own forces = p.

    `supports` maps prescribed motions to the supported entries, and `rayleigh` gives each part's
    factors on its mass and initial stiffness. `expansion` takes a vector of the loop to a full
    one. `strain_rows` is B for every point: the first `nonlinear` of them act through their
    laws, and the others are in K.
    """

    def __init__(
        self,
        system: System,
        supports: sparse.csr_array,
        rayleigh: Mapping[str, tuple[float, float]],
    ) -> None:
        self.system, self.unknowns = system, system.size
        if not self.unknowns:
            raise InputError("the model has nothing that can move; free a node")
        self.own_elements = [
            each for each in system.elements if each.nonlinear and not _has_strain_form(each)
        ]
        self.expansion = sparse.hstack(
            [system.expansion, system.support_expansion @ supports], format="csr"
        )
        self.size = self.expansion.shape[1]
        both, self.full_mass = self._linear_matrices(rayleigh)
        transpose = self.expansion.T.tocsr()
        both, mass = (transpose @ (full @ self.expansion) for full in (both, self.full_mass))
        self.strain_rows = self._strain_rows() @ self.expansion
        self._arrange(both, mass)

    def matrix(self, rows: Rows) -> sparse.csr_array:
        """Compressed rows on the loop's vectors, as a matrix."""
        return sparse.csr_array(rows[::-1], shape=(self.size, self.size))

    def local_rows(self, element: Element) -> sparse.csr_array:
        """The map from a vector of the loop to the element's vectors, one after another."""
        return self.expansion[self.system.indices(element).ravel()]

    def _linear_matrices(
        self, rayleigh: Mapping[str, tuple[float, float]]
    ) -> tuple[sparse.csr_array, sparse.csr_array]:
        """K + iC, which keeps the two on the same rows, and M."""
        both, masses = [], []
        for element in self.system.elements:
            points = self.system.points[element.nodes]
            initial, mass = np.asarray(element.stiffness(points)), element.mass(points)
            on_mass, on_stiffness = rayleigh.get(element.part, (0.0, 0.0))
            matrices = initial * (1j * on_stiffness + (not element.nonlinear))
            if element.nonlinear and isinstance(element, StrainElement):
                linear = element.linear_stiffness(points) if _has_strain_form(element) else None
                matrices = matrices if linear is None else matrices + linear
            both.append((element, matrices))
            if (damping := element.damping(points)) is not None:
                both.append((element, 1j * np.asarray(damping)))
            if mass is not None:
                masses.append((element, mass))
                if on_mass:
                    both.append((element, 1j * on_mass * np.asarray(mass)))
        return self.system.assemble(both), self.system.assemble(masses)

    def _strain_rows(self) -> sparse.csr_array:
        """B on full vectors: points with compiled laws, then with users' laws, then linear."""
        self.strains: list[Strains] = []
        self.nonlinear = count = 0
        terms, weights = [(np.zeros(0), np.zeros(0, int), np.zeros(0, int))], [np.zeros(0)]
        chosen = [e for e in self.system.elements if isinstance(e, StrainElement)]
        chosen = [each for each in chosen if _has_strain_form(each)]
        for element in sorted(chosen, key=lambda each: (not each.nonlinear, not each.compiled)):
            points = self.system.points[element.nodes]
            matrix, first = element.strain_matrix(points), count
            each, point, column = np.nonzero(matrix)
            rows = first + each * element.points_each + point
            terms.append(
                (matrix[each, point, column], rows, self.system.indices(element)[each, column])
            )
            weights.append(element.weights(points).ravel())
            count += len(weights[-1])
            initial = element.law.respond(np.zeros(count - first), element.initial_state(points))[1]
            self.strains.append(Strains(element, slice(first, count), np.asarray(initial, float)))
            self.nonlinear = count if element.nonlinear else self.nonlinear
        self.weights = np.concatenate(weights)
        values, rows, columns = (np.concatenate(part) for part in zip(*terms, strict=True))
        return sparse.csr_array((values, (rows, columns)), shape=(count, self.system.full_size))

    def _arrange(self, both: sparse.csr_array, mass: sparse.csr_array) -> None:
        """Put the unknowns in elimination order, and fill the factors and the points."""
        rows, columns = self._connections(both, mass)
        size = self.unknowns
        graph = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))
        self.order = np.r_[elimination_order(graph), size : self.size]
        rank = np.argsort(self.order)
        for matrix in (self.expansion, self.strain_rows):
            matrix.indices, matrix.has_sorted_indices = rank[matrix.indices], False
            matrix.indptr = matrix.indptr.astype(rank.dtype)
        by_row = np.argsort(rank[rows], kind="stable")
        self.factors = empty_factors(rank[rows[by_row]], rank[columns[by_row]], size)
        paired, masses = _reordered(both, rank), _reordered(mass, rank)
        stiffness = paired._replace(values=paired.values.real.copy())
        self.matrices = Matrices(stiffness, paired.values.imag + 0.0, masses)
        self._fill(stiffness, self.factors.stiffness)
        self._fill(stiffness._replace(values=self.matrices.damping), self.factors.damping)
        self._fill(masses, self.factors.mass)
        self.mass = self.matrix(masses)
        self.points = self._points()

    def _connections(self, both: sparse.csr_array, mass: sparse.csr_array) -> tuple[Array, Array]:
        found = [(row_numbers(each.indptr), each.indices) for each in (both, mass)]
        groups = [(self.strain_rows.indices, self.strain_rows.indptr[: self.nonlinear + 1])]
        for element in self.own_elements:
            local = self.local_rows(element)
            groups.append((local.indices, local.indptr[:: local.shape[0] // len(element)]))
        for columns, bounds in groups:
            first, second = pairs(bounds)
            found.append((columns[first], columns[second]))
        rows, columns = (np.concatenate(part) for part in zip(*found, strict=True))
        free = np.maximum(rows, columns) < self.unknowns
        return np.r_[rows[free], columns[free]], np.r_[columns[free], rows[free]]

    def _fill(self, matrix: Rows, target: Array) -> None:
        rows = row_numbers(matrix.starts)
        kept = (matrix.columns <= rows) & (rows < self.unknowns)
        target[slots(self.factors, rows[kept], matrix.columns[kept])] = matrix.values[kept]

    def _points(self) -> Points:
        count, matrix = self.nonlinear, self.strain_rows
        first, second = pairs(matrix.indptr[: count + 1])
        rows, columns = matrix.indices[first], matrix.indices[second]
        kept = (columns <= rows) & (rows < self.unknowns)
        point = row_numbers(matrix.indptr)[first[kept]]
        spread = Rows(
            np.searchsorted(point, np.arange(count + 1)).astype(INDEX),
            slots(self.factors, rows[kept], columns[kept]).astype(INDEX),
            self.weights[point] * matrix.data[first[kept]] * matrix.data[second[kept]],
        )
        initial = np.concatenate([np.zeros(0), *(each.initial for each in self.strains)])[:count]
        np.add.at(self.factors.stiffness, spread.columns, spread.values * initial[point])
        kinds, parameters, states = self._laws()
        strain, force, tangent = np.zeros((3, count))
        return Points(
            *(as_rows(matrix), self.weights, kinds, parameters, states, np.zeros(1, np.int64)),
            *(strain, force, tangent, initial, initial.copy(), spread),
        )

    def _laws(self) -> tuple[Array, Array, Array]:
        kinds, parameters, width = [np.zeros(0, np.uint8)], [np.zeros((0, kernels.PARAMETERS))], 1
        for element, _, initial in self.strains:
            if element.nonlinear and element.compiled and isinstance(element.law, CompiledLaw):
                kinds.append(np.full(len(initial), element.law.kind, np.uint8))
                parameters.append(element.law.parameters(len(initial)))
                width = max(width, element.law.state_size)
        joined = np.concatenate(kinds)
        return joined, np.concatenate(parameters), np.zeros((2, len(joined), width))


def row_numbers(starts: Array) -> Array:
    """The row of each entry of a compressed matrix."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def pairs(bounds: Array) -> tuple[Array, Array]:
    """Every ordered pair of entries within each of the groups that `bounds` marks off."""
    group = row_numbers(bounds)
    partners = np.diff(bounds)[group]
    first = np.repeat(np.arange(len(group)), partners)
    within = np.arange(len(first)) - (np.cumsum(partners) - partners)[first]
    return first, bounds[group[first]] + within


def _has_strain_form(element: Element) -> bool:
    return type(element).respond is StrainElement.respond


def _reordered(matrix: sparse.csr_array, rank: Array) -> Rows:
    rows = rank[row_numbers(matrix.indptr)]
    order = np.argsort(rows, kind="stable")
    starts = np.searchsorted(rows[order], np.arange(len(rank) + 1))
    return Rows(starts.astype(INDEX), rank[matrix.indices[order]].astype(INDEX), matrix.data[order])
