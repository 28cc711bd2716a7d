"""Elements derived from shape functions and a strain energy written in SymPy."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import lru_cache
from inspect import signature
from typing import Any, ClassVar

import numpy as np
import sympy
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem._core.quantity import Quantity
from pilefem.elements._arguments import require_nodes
from pilefem.elements.base import Element
from pilefem.elements.energy import Energy, gauss_rule
from pilefem.elements.material_point import MaterialPoint

# Dimension, and whether the natural coordinates span the unit simplex instead of [−1, 1]ⁿ.
_DOMAINS = {
    "line": (1, False),
    "triangle": (2, True),
    "quad": (2, False),
    "tetra": (3, True),
    "hexahedron": (3, False),
}


class SymbolicElement(Element):
    """Subclass it with `cell_type`, `dofs` and two static methods written in SymPy.

    `shape_functions(*natural)` gives one function per node. `strain_energy(point, ...)` gives
    the energy per unit length, area or volume at a `MaterialPoint`; its further arguments name
    the element's properties, which the constructor takes as one value or one per element.
    """

    gauss_points: ClassVar[int] = 3
    """Integration points along each natural coordinate. The mass takes two more."""

    shape_functions: ClassVar[Callable[..., Sequence[Any]]]
    strain_energy: ClassVar[Callable[..., Any]]

    @staticmethod
    def _translating_mass(point: MaterialPoint, distributed_mass: Any) -> Any:
        return distributed_mass * point._translation.dot(point._translation) / 2

    kinetic_energy: ClassVar[Callable[..., Any]] = _translating_mass
    """Like `strain_energy`, with the point's displacement standing for its velocity.

    By default the property `distributed_mass` (t per m, m² or m³) moves with the translations.
    """

    def __init__(self, nodes: ArrayLike, **properties: ArrayLike) -> None:
        super().__init__(nodes)
        kind: type = type(self)
        elastic, inertial = _names(kind, "strain_energy"), _names(kind, "kinetic_energy")
        known = dict.fromkeys([*elastic, *inertial])
        for name in properties.keys() - known:
            raise InputError(
                f"unknown property; {suggestion(name, known)}", f"{kind.__name__}.{name}"
            )
        self._has_mass = set(inertial) <= set(elastic) or bool(properties.keys() - set(elastic))
        self._factor = np.ones(len(self))
        for name in known if self._has_mass else elastic:
            setattr(self, name, self._checked(name, properties.get(name)))
        require_nodes(self, self._energy("strain_energy").nodes)

    def _checked(self, name: str, value: ArrayLike | None) -> Array:
        key = f"{type(self).__name__}.{name}"
        if hasattr(self, name):
            raise InputError("is already the name of something in Element; rename it", key)
        if value is None:
            raise InputError("is missing; add it", key)
        values = np.asarray(value, dtype=float)
        if values.shape not in ((), (len(self),)) or not np.isfinite(values).all():
            raise InputError(f"give one finite value, or one for each of {len(self)}", key)
        return np.full(len(self), values)

    @property
    def nonlinear(self) -> bool:
        return not self._energy("strain_energy").quadratic

    def stiffness(self, points: Array) -> Array:
        return self.respond(points, self._at_rest(), None)[1]

    def respond(self, points: Array, displacement: Array, state: Any) -> tuple[Array, Array, Any]:
        _, force, tangent = self._integrate("strain_energy", points, displacement)
        return force * self._factor[:, None], tangent * self._factor[:, None, None], state

    def mass(self, points: Array) -> Array | None:
        if not self._has_mass:
            return None
        return self._integrate("kinetic_energy", points, self._at_rest(), more_points=2)[2]

    def outputs(self, points: Array, displacement: Array, state: Any) -> dict[str, Quantity]:
        energy = self._integrate("strain_energy", points, displacement)[0]
        return {"strain_energy": Quantity(energy * self._factor, "kN·m")}

    def scaled(self, quantity: str, factor: Array) -> Element:
        if quantity != "stiffness":
            return super().scaled(quantity, factor)
        element = copy(self)
        element._factor = self._factor * factor
        return element

    def _energy(self, name: str) -> Energy:
        kind: type = type(self)
        return _derived(kind, name)

    def _at_rest(self) -> Array:
        return np.zeros((len(self), self.nodes.shape[1] * len(self.dofs)))

    def _integrate(
        self, energy: str, points: Array, motion: Array, more_points: int = 0
    ) -> tuple[Array, Array, Array]:
        kind: type = type(self)
        values = [np.broadcast_to(getattr(self, name), len(self)) for name in _names(kind, energy)]
        rule = _rule(*_domain(kind), self.gauss_points + more_points)
        return self._energy(energy).integrate(rule, points, values, motion)


_rule = lru_cache(gauss_rule)


def _domain(kind: type[SymbolicElement]) -> tuple[int, bool]:
    name = str(kind.cell_type).rstrip("0123456789")
    if name not in _DOMAINS:
        mend = suggestion(name, _DOMAINS)
        raise InputError(f"got {kind.cell_type!r}; {mend}", f"{kind.__name__}.cell_type")
    return _DOMAINS[name]


def _arguments(kind: type[SymbolicElement], method: str) -> list[str]:
    if not hasattr(kind, method):
        raise InputError(f"supply the static method {method}()", kind.__name__)
    names = list(signature(getattr(kind, method)).parameters)
    if "self" in names:
        raise InputError("takes self; make it a @staticmethod", f"{kind.__name__}.{method}")
    return names


@lru_cache
def _names(kind: Any, energy: str) -> list[str]:
    return _arguments(kind, energy)[1:]


# Kept by class and outside the elements, which therefore pickle as plain arrays.
@lru_cache
def _derived(kind: Any, energy: str) -> Energy:
    dimension = _domain(kind)[0]
    if len(_arguments(kind, "shape_functions")) != dimension:
        raise InputError(
            f"needs one argument per natural coordinate, and a {kind.cell_type} has {dimension}",
            f"{kind.__name__}.shape_functions",
        )
    point = MaterialPoint(kind.shape_functions, dimension, kind.dofs, kind.__name__)
    symbols = {name: sympy.Dummy(name, real=True) for name in _names(kind, energy)}
    density = getattr(kind, energy)(point, **symbols)
    return Energy(point, density, list(symbols.values()), f"{kind.__name__}.{energy}")
