"""The built-in laws. Each parameter is one number, or one per point."""

import reprlib
from copy import copy
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.materials import kernels
from pilefem.materials.law import Law

_NEVER = 1e100  # stands for an infinite yield force where it would be divided by another


def checked(value: ArrayLike, key: str, *, zero: bool = False, below: float = np.inf) -> Array:
    """One positive number or a row of them, each under `below`; NaN there lifts that bound."""
    values = np.asarray(value)
    if values.dtype.kind not in "iuf" or values.ndim > 1:
        raise InputError(f"got {reprlib.repr(value)}; give one number, or one per point", key)
    bad = ~(values >= 0 if zero else values > 0) | (values >= below)
    if bad.any():
        rule = "zero or more" if zero else "positive"
        rule += " and finite" if below == np.inf else f" and below {below:g}" * (below < np.inf)
        raise InputError(f"got {values[bad].flat[0]:g}; it must be {rule}", key)
    return values.astype(float)


def one_each(values: Array, count: int, key: str) -> Array:
    """Spread one value over `count` points, or check that there are that many."""
    if values.size not in (1, count):
        raise InputError(f"got {values.size} values for {count}; give one, or one each", key)
    return np.broadcast_to(values, count)


class CompiledLaw(Law):
    """A law whose rule is in `kernels`, so that the compiled time loop can run it."""

    kind: ClassVar[int]
    state_size: ClassVar[int]
    _scales: ClassVar[dict[str, tuple[str, ...]]]
    stiffness: Array

    def parameters(self, count: int) -> Array:
        """The rows that the kernel reads."""
        for key, values in vars(self).items():
            if isinstance(values, np.ndarray) and values.size not in (1, count):
                one_each(values, count, f"{type(self).__name__}.{key}")
        rows = np.zeros((count, kernels.PARAMETERS))
        for index, column in enumerate(self._columns()):
            rows[:, index] = column
        return rows

    def initial_state(self, count: int) -> Array:
        return np.zeros((count, self.state_size))

    def respond(self, strain: Array, state: Array) -> tuple[Array, Array, Array]:
        strain, old = np.array(strain, dtype=float), np.array(state, dtype=float, order="C")
        count = strain.size
        if strain.ndim != 1 or old.shape != (count, self.state_size):
            raise InputError(
                f"got strain {strain.shape} and state {old.shape}; give one strain per point "
                "and the state from initial_state(count)",
                type(self).__name__,
            )
        force, tangent, new = np.empty(count), np.empty(count), np.zeros_like(old)
        kinds = np.full(count, self.kind, np.uint8)
        kernels.respond_all(kinds, self.parameters(count), strain, old, new, force, tangent)
        return force, tangent, new

    def scaled(self, quantity: str, factor: ArrayLike) -> Self:
        """A copy with its "stiffness" or its "limit" multiplied, point by point."""
        if quantity not in self._scales:
            raise InputError(f"got '{quantity}'; use 'stiffness' or 'limit'", "quantity")
        factors, law = checked(factor, "factor"), copy(self)
        for key in self._scales[quantity]:
            setattr(law, key, getattr(self, key) * factors)
        return law

    def yield_strain(self, strain: Array) -> Array:
        """The strain at which each point yields, on the side of the given strain."""
        raise NotImplementedError

    @property
    def linear(self) -> bool:
        """Whether no point can ever leave its initial stiffness."""
        raise NotImplementedError

    def _columns(self) -> tuple[ArrayLike, ...]:
        raise NotImplementedError


class _Limited(CompiledLaw):
    _scales: ClassVar = {"stiffness": ("stiffness",), "limit": ("limit", "negative_limit")}

    def __init__(
        self,
        stiffness: ArrayLike,
        limit: ArrayLike = np.inf,
        negative_limit: ArrayLike | None = None,
    ) -> None:
        self.stiffness = checked(stiffness, "stiffness")
        self.limit = checked(limit, "limit", zero=True, below=np.nan)
        negative = limit if negative_limit is None else negative_limit
        self.negative_limit = checked(negative, "negative_limit", zero=True, below=np.nan)

    def yield_strain(self, strain: Array) -> Array:
        return np.where(strain < 0, self.negative_limit, self.limit) / self.stiffness

    @property
    def linear(self) -> bool:
        return bool(np.isinf(self.limit).all() and np.isinf(self.negative_limit).all())

    def _columns(self) -> tuple[ArrayLike, ...]:
        return self.stiffness, self.limit, self.negative_limit


class ElasticPlastic(_Limited):
    """Elastic between −`negative_limit` and `limit`, then plastic.

    Limits may be zero or infinite, and are equal unless both are given. `hardening` is the
    stiffness after yield over the initial one; it is kinematic.
    """

    kind, state_size = kernels.ELASTIC_PLASTIC, 1

    def __init__(
        self,
        stiffness: ArrayLike,
        limit: ArrayLike = np.inf,
        negative_limit: ArrayLike | None = None,
        hardening: ArrayLike = 0.0,
    ) -> None:
        super().__init__(stiffness, limit, negative_limit)
        self.hardening = checked(hardening, "hardening", zero=True, below=1)

    def _columns(self) -> tuple[ArrayLike, ...]:
        return *super()._columns(), self.hardening


class Hyperbolic(_Limited):
    """force = k·e / (1 + k·|e| / limit) for strain e and `stiffness` k, on first loading.

    It unloads at k, and reloads at k up to the greatest force so far in that direction, where
    the curve resumes. Limits may be zero or infinite, and are equal unless both are given.
    """

    kind, state_size = kernels.HYPERBOLIC, 2


class Takeda(CompiledLaw):
    """Degrading hysteresis of reinforced concrete, after Takeda, Sozen and Nielsen.

    `stiffness` k is the secant to the yield point, and `hardening`·k the slope beyond. The
    skeleton is bilinear, or trilinear with `cracking_force` and `uncracked_stiffness`.

    - Unloading after yield has the slope (Fc + Fy)/(ec + ey)·μ^(−`unloading_exponent`), which
      is k·μ^(−exponent) if bilinear, but never less than the secant; μ is the ductility reached
      on that side. Before yield it aims at the opposite cracking point.
    - Past zero force it aims at the peak of the other side; once either side has yielded, at no
      less than the yield point.
    - With `inner_loops` it aims instead at the last turning point on that side, if that line is
      steeper, then at the one before. Four are remembered on each side.
    """

    kind, state_size = kernels.TAKEDA, kernels.TAKEDA_STATE
    _scales: ClassVar = {
        "stiffness": ("stiffness", "uncracked_stiffness"),
        "limit": ("yield_force", "cracking_force"),
    }

    def __init__(
        self,
        stiffness: ArrayLike,
        yield_force: ArrayLike,
        hardening: ArrayLike = 0.0,
        unloading_exponent: ArrayLike = 0.4,
        cracking_force: ArrayLike = 0.0,
        uncracked_stiffness: ArrayLike | None = None,
        inner_loops: bool = True,
    ) -> None:
        self.stiffness = checked(stiffness, "stiffness")
        self.yield_force = checked(yield_force, "yield_force", below=np.nan)
        self.hardening = checked(hardening, "hardening", zero=True, below=1)
        self.unloading_exponent = checked(
            unloading_exponent, "unloading_exponent", zero=True, below=1
        )
        self.cracking_force = checked(cracking_force, "cracking_force", zero=True)
        uncracked = stiffness if uncracked_stiffness is None else uncracked_stiffness
        self.uncracked_stiffness = checked(uncracked, "uncracked_stiffness")
        self.inner_loops = bool(inner_loops)
        self.parameters(max(np.size(values) for values in vars(self).values()))
        if (self.cracking_force >= self.yield_force).any():
            raise InputError("must be below yield_force", "cracking_force")
        if ((self.cracking_force > 0) != (self.uncracked_stiffness > self.stiffness)).any():
            raise InputError(
                "give cracking_force together with an uncracked_stiffness above stiffness, "
                "or neither"
            )

    def yield_strain(self, strain: Array) -> Array:
        return np.broadcast_to(self.yield_force / self.stiffness, strain.shape)

    @property
    def linear(self) -> bool:
        return bool(np.isinf(self.yield_force).all() and not self.cracking_force.any())

    def _columns(self) -> tuple[ArrayLike, ...]:
        yield_force, cracks = np.minimum(self.yield_force, _NEVER), self.cracking_force > 0
        crack_force = np.where(cracks, self.cracking_force, yield_force)
        return (
            crack_force / np.where(cracks, self.uncracked_stiffness, self.stiffness),
            crack_force,
            yield_force / self.stiffness,
            yield_force,
            self.hardening,
            self.unloading_exponent,
            self.inner_loops,
        )
