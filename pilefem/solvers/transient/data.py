"""The arrays that the compiled loop works on.

Vectors hold the unknowns in elimination order, then the prescribed support motions.
"""

from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem.solvers.transient.compiled import Rows


class Matrices(NamedTuple):
    """The linear part. `damping` shares the rows of `stiffness`."""

    stiffness: Rows
    damping: Array
    mass: Rows


class Points(NamedTuple):
    """Where laws act: strain = rows·u, and the nodes get rowsᵀ·(weights·force).

    Points with compiled laws come first, one to each of `kinds`. `states` has the converged and
    the trial state, and `converged[0]` says which is which. `strain`, `force` and `tangent` are
    the trial values. `used` is the tangent now in the factors, and `spread` maps it to their slots.
    """

    rows: Rows
    weights: Array
    kinds: Array
    parameters: Array
    states: Array
    converged: Array
    strain: Array
    force: Array
    tangent: Array
    initial: Array
    used: Array
    spread: Rows


class State(NamedTuple):
    """Views of one buffer, `values`, so that a single copy commits or restores a step.

    Envelopes are kept for the first four. `energy` is input, kinetic, damping and strain.
    """

    displacement: Array
    strain: Array
    force: Array
    watched: Array
    velocity: Array
    acceleration: Array
    load: Array
    internal: Array
    viscous: Array
    inertial: Array
    momentum: Array
    viscous_rate: Array
    energy: Array
    values: Array


def state_offsets(size: int, points: int, watched: int) -> dict[str, int]:
    """Where each view starts in the buffer; "values" gives the end."""
    lengths = [size, points, points, watched, *[size] * 8, 4]
    return dict(zip(State._fields, np.cumsum([0, *lengths]).tolist(), strict=True))


def empty_state(size: int, points: int, watched: int) -> State:
    bounds = list(state_offsets(size, points, watched).values())
    values = np.zeros(bounds[-1])
    return State._make([*np.split(values, bounds[1:-1]), values])


class Drive(NamedTuple):
    """The load is factors[step]·patterns. supports[step] has displacement and its two rates."""

    patterns: Array
    factors: Array
    supports: Array


class Scheme(NamedTuple):
    """Newmark's and HHT's constants. A time step of zero stands for static loading."""

    time_step: float
    beta: float
    gamma: float
    alpha: float


class Work(NamedTuple):
    """`scale[0]` is the largest squared residual that any step has started with."""

    residual: Array
    correction: Array
    scale: Array


class Record(NamedTuple):
    """`watch` gives the watched values from the buffer, and `stored` picks `history` from it."""

    watch: Rows
    stored: Array
    history: Array
    low: Array
    high: Array
