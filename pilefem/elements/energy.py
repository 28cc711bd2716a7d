"""An energy density written in SymPy, differentiated and integrated over elements in NumPy."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
import sympy
from scipy import special

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.elements.material_point import MaterialPoint


def gauss_rule(dimension: int, simplex: bool, order: int) -> tuple[Array, Array]:
    """Places (dimension, points) and weights on [−1, 1]ⁿ, or collapsed onto the unit simplex."""
    lines = [special.roots_jacobi(order, simplex * axis, 0) for axis in range(dimension)]
    places = np.array(list(product(*(line[0] for line in lines)))).T
    weights = np.prod(list(product(*(line[1] for line in lines))), axis=1)
    if simplex:
        places = (1 + places) / 2
        for axis in range(1, dimension):
            places[:axis] *= 1 - places[axis]
        weights /= 2 ** (dimension * (dimension + 1) // 2)
    return places, weights


class Energy:
    """∫ W dV with its gradient and Hessian by the nodal values d.

    W depends on a few fields q = B·d, so the gradient is ∫ Bᵀ ∂W/∂q and the Hessian is
    ∫ Bᵀ ∂²W/∂q² B.
    """

    def __init__(
        self, point: MaterialPoint, density: Any, properties: Sequence[Any], owner: str
    ) -> None:
        density = sympy.sympify(density)
        if isinstance(density, sympy.MatrixBase) and density.shape == (1, 1):
            density = density[0]
        if isinstance(density, sympy.MatrixBase) or not (used := point._fields_in(density)):
            raise InputError("return one SymPy expression in the point's displacement", owner)
        fields, fixed = list(used.values()), [*point.natural, *point.nodes, *properties]
        if unknown := density.free_symbols - {*fields, *fixed}:
            raise InputError(
                f"uses the symbol {min(map(str, unknown))}; make it an argument", owner
            )
        slopes = [density.diff(field) for field in fields]
        upper = [
            slopes[i].diff(fields[j]) for i, j in zip(*np.triu_indices(len(fields)), strict=True)
        ]
        upper = [term.replace(sympy.DiracDelta, lambda *_: sympy.S.Zero) for term in upper]
        at_rest = dict.fromkeys(fields, sympy.S.Zero)
        self.quadratic = not any(term.has(*fields) for term in upper) and all(
            slope.xreplace(at_rest) == 0 for slope in slopes
        )
        self.nodes, self._count = point.nodes.rows, len(fields)
        weights = [weight for row in used for weight in row]
        self._geometry = _vectorised(fixed, [point._geometry[1], *weights])
        self._derivatives = _vectorised([*fixed, *fields], [density, *slopes, *upper])

    def integrate(
        self, rule: tuple[Array, Array], points: Array, values: Sequence[Array], motion: Array
    ) -> tuple[Array, Array, Array]:
        """Energy (count,), gradient (count, size) and Hessian at the nodal values `motion`."""
        places, weights = rule
        columns = [*points.reshape(len(points), -1).T, *values]
        fixed = [*places, *(column[:, None] for column in columns)]
        shape = (len(points), len(weights))
        geometry = self._geometry(shape, *fixed)
        measure = geometry[..., 0] * weights
        maps = geometry[..., 1:].reshape(*shape, self._count, -1)
        terms = self._derivatives(shape, *fixed, *np.einsum("egfi,ei->feg", maps, motion))
        terms *= measure[..., None]
        density, slopes, upper = np.split(terms, [1, 1 + self._count], axis=-1)
        rows, others = np.triu_indices(self._count)
        curvature = np.empty((*shape, self._count, self._count))
        curvature[..., rows, others] = curvature[..., others, rows] = upper
        stacked = maps.reshape(len(points), -1, maps.shape[-1])
        hessian = stacked.mT @ (curvature @ maps).reshape(stacked.shape)
        return density.sum(axis=(1, 2)), np.einsum("egfi,egf->ei", maps, slopes), hessian


def _vectorised(symbols: Sequence[Any], expressions: Sequence[Any]) -> Callable[..., Array]:
    """A function (shape, *values) that stacks the expressions along a last axis."""
    # Naming the shared parts first spares lambdify from walking the expanded trees.
    shared, reduced = sympy.cse(expressions, sympy.numbered_symbols("_shared"), order="none")
    names = {symbol: sympy.Symbol(f"_given{index}") for index, symbol in enumerate(symbols)}
    shared = [(name, term.xreplace(names)) for name, term in shared]
    reduced = [term.xreplace(names) for term in reduced]
    function = sympy.lambdify(
        list(names.values()), reduced, ["scipy", "numpy"], cse=lambda terms: (shared, terms)
    )

    def evaluate(shape: tuple[int, ...], *values: Array) -> Array:
        result = np.empty((*shape, len(expressions)))
        for index, value in enumerate(function(*values)):
            result[..., index] = value
        return result

    return evaluate
