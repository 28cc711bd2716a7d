"""Deliberately broken elements, laws and Green's functions fail, for the right reason."""

import threading

import numpy as np
import pytest

import pilefem as pf

NODES = np.array([[0.0, 0, 0], [3, 4, 0]])
STRETCH = np.array([-0.6, -0.8, 0.6, 0.8])


class Bar(pf.Element):
    dofs = ("ux", "uy")

    def respond(self, points, displacement, state):
        stretch = displacement @ STRETCH
        tangent = (1 + 300 * stretch**2)[:, None, None] * np.outer(STRETCH, STRETCH)
        return np.outer(stretch + 100 * stretch**3, STRETCH), tangent, state


def linear(matrix):
    return {"respond": pf.Element.respond, "stiffness": lambda self, points: np.array([matrix])}


def keeping_the_initial_tangent(self, points, displacement, state):
    initial = Bar.respond(self, points, 0 * displacement, state)[1]
    return Bar.respond(self, points, displacement, state)[0], initial, state


def counting_in_place(self, points, displacement, state):
    state["calls"] += 1
    return Bar.respond(self, points, displacement, state)


SOUND = np.outer(STRETCH, STRETCH)
BROKEN_ELEMENTS = {
    "stiffness of element 0 is not symmetric": linear(SOUND + 0.01 * np.eye(4, k=1)),
    "stiffness of element 0 is not positive": linear(-SOUND),
    "translation along x": linear(SOUND + np.diag([0.1, 0, 0, 0])),
    "rotation about z": linear(np.kron([[1, -1], [-1, 1]], np.eye(2))),
    "1 zero-energy modes": linear(0 * SOUND),
    r"stiffness has shape \(1, 2, 2\)": linear(np.eye(2)),
    "NaN": linear(np.nan * SOUND),
    "mass of element 0 is not positive": {"mass": lambda self, points: -np.eye(4)[None]},
    "damping of element 0 is not symmetric": {"damping": lambda self, points: np.tri(4)[None]},
    "not the derivative": {"respond": keeping_the_initial_tangent},
    "differs from the tangent": {"stiffness": lambda self, points: 2 * SOUND[None]},
    "changes the state": {
        "initial_state": lambda self, points: {"calls": np.zeros(1)},
        "respond": counting_in_place,
    },
    "has no unit": {"outputs": lambda *_: {"force": np.zeros(1)}},
    "dofs is": {"dofs": ("ux", "v")},
    "cannot be pickled": {"lock": threading.Lock()},
}


@pytest.mark.parametrize("message", BROKEN_ELEMENTS)
def test_broken_elements(message):
    pf.check_element(Bar([[0, 1]]), NODES)
    with pytest.raises(AssertionError, match=message):
        pf.check_element(type("Broken", (Bar,), BROKEN_ELEMENTS[message])([[0, 1]]), NODES)


class Slider(pf.Law):
    def __init__(self, fault=""):
        self.fault = fault

    def initial_state(self, count):
        return np.zeros(count if self.fault == "initial_state" else (count, 1))

    def respond(self, strain, state):
        trial = strain - state[:, 0]
        force, tangent = np.clip(trial, -1, 1), 1.0 * (abs(trial) < 1)
        slip = (strain - force)[:, None]
        if self.fault == "changes the state":
            state[:] = slip
        faulty = {
            "finite differences": (force, np.ones_like(force), slip),
            "step of no strain": (force, tangent, (strain - force / 2)[:, None]),
            "more work": (-force, -tangent, slip),
            "tangent is a float": (force, 1.0, slip),
        }
        return faulty.get(self.fault, (force, tangent, slip))


@pytest.mark.parametrize(
    "fault",
    [
        "initial_state",
        "changes the state",
        "finite differences",
        "step of no strain",
        "more work",
        "tangent is a float",
    ],
)
def test_broken_laws(fault):
    pf.check_material(Slider(), 5.0, count=2)
    with pytest.raises(AssertionError, match=fault):
        pf.check_material(Slider(fault), 5.0)


class Altered(pf.GreensFunction):
    def __init__(self, factor):
        self.factor = factor

    def displacement(self, receivers, sources, frequency=0.0):
        return pf.Mindlin(1e4, 0.3).displacement(receivers, sources) * self.factor


class WrongTable(Altered):
    def tabulate(self, bands, radii, frequency=0.0):
        return pf.Mindlin(1e4, 0.3).tabulate(bands, radii) * [1, 1, 1, 1, 2]


def coupling(upward, downward):
    return np.array([[1, 1, upward], [1, 1, upward], [downward, downward, 1]])


@pytest.mark.parametrize(
    ("function", "frequency", "message"),
    [
        (Altered(coupling(1, -1)), 0, "reciprocity"),
        (Altered(coupling(-1, -1)), 0, "wrong sign"),
        (Altered(coupling(20, 20)), 0, "not positive definite: some combined"),
        (Altered(np.diag([1, 0, 0]) + 1), 0, "not uniform in plan"),
        (Altered(1 + 0j), 0, "complex at frequency 0"),
        (Altered(1 + 0.1j), 2, "gives off energy"),
        (WrongTable(1), 0, "in DEVIATION"),
    ],
)
def test_broken_greens_functions(function, frequency, message):
    with pytest.raises(AssertionError, match=message):
        pf.check_greens_function(function, frequency)


def test_a_sound_greens_function_needs_only_displacement():
    pf.check_greens_function(Altered(1 - 0.1j), 2.0)
