"""The symbols in which a symbolic element's energies are written."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import sympy

from pilefem._core.errors import InputError


class MaterialPoint:
    """A point inside one element, as SymPy symbols and matrices.

    `natural` holds the natural coordinates, `nodes` the nodes' coordinates (nodes, 3) and
    `position` the point's own. `displacement` has one interpolated entry per degree of freedom,
    and `nodal` (nodes, dofs) the nodal values, for interpolations of one's own.
    """

    def __init__(
        self,
        shape_functions: Callable[..., Sequence[Any]],
        dimension: int,
        names: Sequence[str],
        owner: str,
    ) -> None:
        self.natural = sympy.symbols(f"natural:{dimension}", real=True, cls=sympy.Dummy)
        shapes = sympy.Matrix(list(shape_functions(*self.natural)))
        probe = {each: 0.137 + index / 9 for index, each in enumerate(self.natural)}
        if not abs(complex(total := sympy.Add(*shapes).subs(probe)) - 1) < 1e-9:
            raise InputError(
                f"they sum to {total:.4g}; they must sum to 1", f"{owner}.shape_functions"
            )
        count, dofs = len(shapes), len(names)
        self.nodes = sympy.Matrix(count, 3, lambda *_: sympy.Dummy(real=True))
        self.position = self.nodes.T * shapes
        self._tangents = self.position.jacobian(self.natural)
        # Each field is a symbol that stands for a row of weights times the nodal values.
        # The energy is then differentiated by a few fields, and not by every nodal value.
        self._fields: dict[tuple[Any, ...], Any] = {}
        unit = sympy.eye(count * dofs)
        self.nodal = sympy.Matrix(count, dofs, lambda i, j: self._field(unit[i * dofs + j, :]))
        self.displacement = sympy.Matrix(
            [self._field(shapes.T * unit[dof::dofs, :]) for dof in range(dofs)]
        )
        self._translation = self.displacement[[i for i in range(dofs) if names[i][0] == "u"], :]

    @cached_property
    def axis(self) -> Any:
        """The unit vector along the first natural coordinate: a line element's direction."""
        return self._tangents[:, 0] / _length(self._tangents[:, 0])

    def along(self, value: Any) -> Any:
        """The derivative (per m) of an expression or a matrix along `axis`."""
        if isinstance(value, sympy.MatrixBase):
            return value.applyfunc(self.along)
        rates = [1 / _length(self._tangents[:, 0])] + [0] * (len(self.natural) - 1)
        return self._derivative(sympy.sympify(value), rates)

    def gradient(self, value: Any) -> Any:
        """Derivatives by x, y, z within the element: 3 entries, or (n, 3) for a vector."""
        if isinstance(value, sympy.MatrixBase):
            return sympy.Matrix([self.gradient(each).T for each in value])
        dual, _ = self._geometry
        return sympy.Matrix([self._derivative(sympy.sympify(value), dual[:, i]) for i in range(3)])

    @cached_property
    def _geometry(self) -> tuple[Any, Any]:
        """Gradients (dimension, 3) of the natural coordinates, and size per natural size."""
        columns = [self._tangents[:, index] for index in range(len(self.natural))]
        if len(columns) == 1:
            return columns[0].T / columns[0].dot(columns[0]), _length(columns[0])
        normal = columns[0].cross(columns[1])
        first, second, third = columns if len(columns) == 3 else (*columns, normal)
        volume = third.dot(normal)
        dual = sympy.Matrix([second.cross(third).T, third.cross(first).T, normal.T]) / volume
        return (dual, abs(volume)) if len(columns) == 3 else (dual[:2, :], _length(normal))

    def _field(self, weights: Any) -> Any:
        if not any(weight != 0 for weight in weights):
            return sympy.S.Zero
        return self._fields.setdefault(tuple(weights), sympy.Dummy(real=True))

    def _derivative(self, value: Any, rates: Sequence[Any]) -> Any:
        def explicit(term: Any) -> Any:
            return sum(
                rate * term.diff(each) for rate, each in zip(rates, self.natural, strict=True)
            )

        total = explicit(value)
        for weights, field in self._fields_in(value).items():
            total += value.diff(field) * self._field([explicit(weight) for weight in weights])
        return total

    def _fields_in(self, value: Any) -> dict[tuple[Any, ...], Any]:
        symbols = value.free_symbols
        return {weights: field for weights, field in self._fields.items() if field in symbols}


def _length(vector: Any) -> Any:
    return sympy.sqrt(vector.dot(vector))
