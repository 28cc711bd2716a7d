"""A check of an element, for its author's tests."""

from collections.abc import Iterator
from copy import deepcopy

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import DOFS, Array
from pilefem._core.errors import InputError
from pilefem._core.faults import array_faults, pickling_faults, report, same_state, slope_error
from pilefem._core.quantity import Quantity
from pilefem.elements.base import Element

_ROUNDING = 1e-9
_AMPLITUDES = (1e-3, 0.03, 0.4, 1.0, -0.7, 0.2)  # of the largest displacement, in turn


def check_element(
    element: Element,
    nodes: ArrayLike,
    *,
    grounded: bool = False,
    mechanisms: int = 0,
    displacement: float = 0.05,
) -> None:
    """Raise AssertionError that lists what is wrong with an element.

    `nodes` holds the coordinates (n, 3) that `element.nodes` refers to, such as `model.nodes`.
    It checks shapes, symmetry, definiteness, rigid-body and zero-energy modes, and the tangent
    against finite differences at displacements up to `displacement` (m or rad).
    A `grounded` element, such as a spring to the ground, may resist rigid motion. `mechanisms`
    is the number of further zero-energy modes that are meant, such as hinges.
    """
    coordinates = np.asarray(nodes, dtype=float)
    if coordinates.shape[1:] != (3,) or len(coordinates) <= element.nodes.max():
        raise InputError(
            f"got shape {coordinates.shape}; give x, y, z of nodes 0 to {element.nodes.max()}",
            "nodes",
        )
    if isinstance(element.dofs, str) or not set(element.dofs) <= set(DOFS):
        report(element, [f"dofs is {element.dofs!r}; give a tuple of names from {DOFS}"])
    points, size = coordinates[element.nodes], element.nodes.shape[1] * len(element.dofs)
    given = {"mass": element.mass(points), "damping": element.damping(points)}
    matrices = {name: matrix for name, matrix in given.items() if matrix is not None}
    matrices["stiffness"] = stiffness = element.stiffness(points)
    shape = (len(element), size, size)
    report(element, (f for name in matrices for f in array_faults(name, matrices[name], shape)))
    faults = [fault for name in matrices for fault in _matrix_faults(element, name, matrices[name])]
    if stiffness.any() or len(matrices) == 1:  # a mass or a dashpot needs no stiffness
        faults += _mode_faults(element, points, stiffness, grounded, mechanisms)
    faults += _response_faults(element, points, stiffness, displacement)
    report(element, [*faults, *pickling_faults(element)])


def _balanced(matrices: Array) -> tuple[Array, Array]:
    """Matrices with a unit diagonal, so that units do not matter, and the scales that did it."""
    diagonal = abs(np.diagonal(matrices, axis1=1, axis2=2))
    floor = np.maximum(1e-12 * diagonal.max(axis=1, keepdims=True), 1e-300)
    scale = np.sqrt(np.maximum(diagonal, floor))
    return matrices / scale[:, :, None] / scale[:, None, :], scale


def _entry(element: Element, index: int | np.integer) -> str:
    node, dof = divmod(int(index), len(element.dofs))
    return f"{element.dofs[dof]} of its node {node}"


def _matrix_faults(element: Element, name: str, matrices: Array) -> Iterator[str]:
    balanced, _ = _balanced(matrices)
    skew = abs(balanced - balanced.mT)
    if skew.max() > _ROUNDING:
        which, row, column = np.unravel_index(skew.argmax(), skew.shape)
        yield (
            f"the {name} of element {which} is not symmetric: between "
            f"{_entry(element, row)} and {_entry(element, column)} it has "
            f"{matrices[which, row, column]:.6g} one way and {matrices[which, column, row]:.6g} "
            "the other"
        )
    values, vectors = np.linalg.eigh((balanced + balanced.mT) / 2)
    for which in np.flatnonzero(values[:, 0] < -_ROUNDING)[:1]:
        yield (
            f"the {name} of element {which} is not positive semi-definite: a motion mostly in "
            f"{_entry(element, abs(vectors[which, :, 0]).argmax())} has negative energy"
        )


def _rigid_motions(element: Element, points: Array) -> Array:
    """Unit translations and rotations about each element's centre, shape (count, size, 6)."""
    motions = np.tile(np.eye(6), (*points.shape[:2], 1, 1))
    arms = points - points.mean(axis=1, keepdims=True)
    motions[..., :3, 3:] = np.cross(np.eye(3), arms[:, :, None]).mT
    return motions[:, :, [DOFS.index(name) for name in element.dofs]].reshape(len(points), -1, 6)


def _mode_faults(
    element: Element, points: Array, stiffness: Array, grounded: bool, mechanisms: int
) -> Iterator[str]:
    balanced, scale = _balanced(stiffness)
    motions = _rigid_motions(element, points) * scale[:, :, None]
    motions /= np.maximum(np.linalg.norm(motions, axis=1, keepdims=True), 1e-300)
    forces = np.linalg.norm(balanced @ motions, axis=1)
    for index, name in enumerate(DOFS):
        # A rotation counts if the element has it, or has both translations in its plane.
        plane = {f"u{axis}" for axis in "xyz" if axis != name[1]}
        described = name in element.dofs or (index > 2 and plane <= set(element.dofs))
        if described and not grounded and forces[:, index].max() > 100 * _ROUNDING:
            motion = f"rotation about {name[1]}" if index > 2 else f"translation along {name[1]}"
            yield (
                f"a rigid-body {motion} strains element {forces[:, index].argmax()}, so its "
                "forces are not in equilibrium; pass grounded=True if it is tied to the ground"
            )
    zero = (np.linalg.svd(balanced, compute_uv=False) < _ROUNDING).sum(axis=1)
    rigid = np.linalg.matrix_rank(motions, 1e-6) - np.linalg.matrix_rank(balanced @ motions, 1e-6)
    for which in np.flatnonzero(zero - rigid > mechanisms)[:1]:
        yield (
            f"element {which} has {(zero - rigid)[which]} zero-energy modes besides rigid-body "
            f"motion, and mechanisms={mechanisms}; look for too few integration points or a "
            "missing strain term"
        )


def _response_faults(
    element: Element, points: Array, stiffness: Array, largest: float
) -> Iterator[str]:
    random, state = np.random.default_rng(0), element.initial_state(points)
    pattern, scale = random.uniform(-1, 1, stiffness.shape[:2]), abs(stiffness).max(axis=(1, 2))
    for amplitude in (0.0, *_AMPLITUDES):
        motion = largest * amplitude * (pattern + random.uniform(-0.3, 0.3, pattern.shape))
        given = deepcopy(state)
        force, tangent, new_state = element.respond(points, motion.copy(), given)
        faults = array_faults("the internal force", force, motion.shape)
        if faults := faults + array_faults("the tangent", tangent, stiffness.shape):
            yield from faults
            return
        if not same_state(given, state):
            faults.append("respond() changes the state that it is given; return a new one")
        if not amplitude and (abs(tangent - stiffness).max(axis=(1, 2)) > 1e-8 * scale).any():
            faults.append("stiffness() differs from the tangent that respond() gives at rest")
        faults += _tangent_faults(element, points, motion, state, 1e-7 * largest, stiffness)
        if faults := faults + _output_faults(element, points, motion, new_state):
            yield from faults
            return
        state = new_state


def _tangent_faults(
    element: Element, points: Array, motion: Array, state: object, step: float, stiffness: Array
) -> list[str]:
    force, tangent, _ = element.respond(points, motion.copy(), deepcopy(state))
    scale = _balanced(abs(stiffness) + abs(tangent))[1]
    for column, nudge in enumerate(step * np.eye(motion.shape[1])):
        before, after = (
            element.respond(points, motion + side, deepcopy(state))[0] for side in (-nudge, nudge)
        )
        changes = (each / scale for each in (step * tangent[..., column], before, force, after))
        allowed = 1e-4 * step * scale[:, column] + 1e-13 * abs(force / scale).max(axis=1)
        # At rest several kinks may coincide, and then no one-sided difference is the tangent.
        for which in np.flatnonzero((slope_error(*changes) > allowed) & motion.any())[:1]:
            measured = (after - before)[which] / 2 / step
            row = (abs(measured - tangent[which, :, column]) / scale[which]).argmax()
            return [
                f"the tangent of element {which} is not the derivative of its internal force: "
                f"for {_entry(element, row)} against {_entry(element, column)} it is "
                f"{tangent[which, row, column]:.6g}, and finite differences give "
                f"{measured[row]:.6g} (at displacements up to {abs(motion[which]).max():.3g})"
            ]
    return []


def _output_faults(element: Element, points: Array, motion: Array, state: object) -> list[str]:
    faults = []
    for name, output in element.outputs(points, motion, state).items():
        if not isinstance(output, Quantity):
            faults.append(f"output '{name}' has no unit; return Quantity(values, unit)")
        else:
            shape = (len(element), 3) if np.ndim(output.values) == 2 else (len(element),)
            faults += array_faults(f"output '{name}'", output.values, shape)
    return faults
