"""A check of a material law, for its author's tests."""

from collections.abc import Iterator

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.faults import array_faults, pickling_faults, report, slope_error
from pilefem.materials.law import Law

# Small and large cycles, and inner loops, as fractions of the largest strain.
_TURNS = (0.0, 0.013, -0.021, 0.31, -0.23, 1.0, 0.42, 0.77, -0.97, -0.11, -0.53, 0.89)
_STEPS = 25


def check_material(law: Law, strain: float, *, count: int = 1) -> None:
    """Cycle a law up to `strain`, and raise AssertionError that lists what is wrong.

    Choose a strain well past yield. `count` is the number of points, for a law that holds one
    parameter per point. It checks shapes, the tangent against finite differences, that the
    given state is left alone and the new one remembers the step, and that no energy is created.
    """
    if not 0 < strain < np.inf:
        raise InputError(f"got {strain}; give the largest strain to try, above zero", "strain")
    report(law, [*_faults(law, strain, count), *pickling_faults(law)])


def _faults(law: Law, largest: float, count: int) -> Iterator[str]:
    state = law.initial_state(count)
    if not isinstance(state, np.ndarray) or state.ndim != 2 or len(state) != count:
        yield f"initial_state({count}) has shape {np.shape(state)}; it needs ({count}, any)"
        return
    legs = np.linspace(_TURNS[:-1], _TURNS[1:], _STEPS + 1, axis=1)[:, 1:]
    strains = largest * np.r_[0.0, legs.ravel()]
    forces: list[Array] = []
    found: dict[str, str] = {}
    for value in strains:
        strain, given = np.full(count, value), state.copy()
        force, tangent, new_state = law.respond(strain.copy(), given)
        broken = array_faults("the force", force, (count,))
        broken += array_faults("the tangent", tangent, (count,))
        if broken := broken + array_faults("the new state", new_state, state.shape):
            yield from (f"at strain {value:.4g}, {fault}" for fault in broken)
            return
        if not forces:
            initial = tangent
        if not np.array_equal(given, state):
            found["changed"] = "respond() changes the state that it is given; return a new array"
        for kind, fault in _step_faults(law, strain, state, largest, initial):
            found.setdefault(kind, fault)
        forces.append(force)
        state = new_state
    yield from found.values()
    yield from _path_faults(strains, np.array(forces), initial)


def _step_faults(
    law: Law, strain: Array, state: Array, largest: float, initial: Array
) -> Iterator[tuple[str, str]]:
    step = 1e-7 * largest
    force, tangent, new_state = law.respond(strain.copy(), state.copy())
    before, after = (law.respond(strain + side, state.copy())[0] for side in (-step, step))
    allowed = 1e-4 * step * np.maximum(abs(tangent), abs(initial)) + 1e-13 * abs(force)
    for point in np.flatnonzero(slope_error(tangent * step, before, force, after) > allowed)[:1]:
        yield (
            "tangent",
            (
                f"at strain {strain[0]:.4g} the tangent is {tangent[point]:.6g}, but finite "
                f"differences of the force give {(after - before)[point] / 2 / step:.6g}"
            ),
        )
    again = law.respond(strain.copy(), new_state.copy())[0]
    for point in np.flatnonzero(abs(again - force) > 1e-8 * (abs(force) + abs(initial) * largest))[
        :1
    ]:
        yield (
            "memory",
            (
                f"at strain {strain[0]:.4g} the force moves from {force[point]:.6g} to "
                f"{again[point]:.6g} in a step of no strain; the new state does not match the force"
            ),
        )


def _path_faults(strains: Array, forces: Array, initial: Array) -> Iterator[str]:
    if (initial < 0).any():
        yield f"the initial tangent is {initial.min():.6g}; it must not be negative"
    forces, steps = forces - forces[0], np.diff(strains)[:, None]
    # The larger end of each step bounds its work from above, however coarse the steps.
    work = np.cumsum(np.maximum(forces[1:] * steps, forces[:-1] * steps), axis=0)
    if (work < -1e-9 * abs(work).max()).any():
        yield "it gives back more work than was put in, so it would feed a vibration"
