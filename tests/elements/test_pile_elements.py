"""Bars, beams and springs against closed forms."""

import numpy as np
import pytest
from foundations import model_of
from scipy.linalg import eigh

import pilefem as pf


def cantilever(direction, count, **beam):
    model = pf.Model()
    nodes = model.add_nodes(np.outer(np.linspace(0, 1, count + 1), direction))
    model.add(pf.Beam(np.column_stack([nodes[:-1], nodes[1:]]), 3e7, 0.5, 0.02, **beam))
    model.add(pf.Support([0]))
    return model


def test_a_skew_cantilever_stretches_bends_shears_and_twists():
    span = np.array([2.0, -3.0, 6.0])
    axis, length, shear_modulus = span / 7, 7, 3e7 / 2.5
    force, torque = np.array([10.0, 20, -30]), 40 * axis
    model = cantilever(span, 2, poisson=0.25, shear_area=0.1)
    model.add(pf.NodeLoad(2, horizontal=force[:2], vertical=-force[2], moment=torque))
    result = pf.Static().solve(model)
    along = force @ axis * axis
    sideways = length**3 / (3 * 3e7 * 0.02) + length / (shear_modulus * 0.1)
    assert result.displacement[2] == pytest.approx(
        along * length / 1.5e7 + (force - along) * sideways
    )
    assert result.rotation[2] @ axis == pytest.approx(40 * length / (shear_modulus * 0.04))
    assert result.tables["reactions"]["force_z"] == pytest.approx([30])


def test_the_first_frequency_of_a_cantilever():
    system = cantilever([0, 0, 10.0], 4, mass_per_length=1.2).assemble()
    lowest = eigh(system.stiffness.toarray(), system.mass.toarray(), eigvals_only=True)[0]
    assert np.sqrt(lowest) == pytest.approx(1.8751**2 * np.sqrt(6e5 / 1.2e4), rel=1e-4)


def test_the_shaft_spring_is_osawas_equation_1():
    points = np.array([[[0, 0, -1.0], [0, 0, -3], [0, 0, -2]]])
    pattern = np.array([[2 / 3, 1 / 3, -1], [1 / 3, 2 / 3, -1], [-1, -1, 2]])
    ours = pf.ShaftSpring([[0, 1, 2]], diameter=0.8, modulus=500).stiffness(points)
    assert ours[0] == pytest.approx(np.pi * 0.8 * 2 / 2 * 500 * pattern)


def test_a_users_element_joins_a_boundary_element_model():
    class Anchor(pf.Element):
        dofs, part, cell_type = ("uz",), "anchors", "vertex"

        def stiffness(self, points):
            return np.full((len(self), 1, 1), 1e5)

        def outputs(self, points, displacement, state):
            return {"force": pf.Quantity(-1e5 * displacement[:, 0], "kN")}

    model = model_of(pf.Piles([(0, 0)], diameter=1, length=10, young=3e7))
    model.add(pf.PointLoad((0, 0), vertical=1000))
    alone = 1000 / pf.Static().solve(model).settlement[0]
    node = model.add_nodes([0, 0, 0])
    model.add(pf.Joint(node))
    model.add(Anchor([node]))
    result = pf.Static().solve(model)
    assert result.tables["anchors"]["force"][0] == pytest.approx(1000 * 1e5 / (1e5 + alone))
    assert result.equilibrium_error < 1e-8


def raw_pile(vertical):
    model = model_of()
    nodes = model.add_nodes(
        [(0, 0, -depth) for depth in 12.5 * (1 - np.cos(np.linspace(0, np.pi, 11)))]
    )
    segments = np.column_stack([nodes[:-1], nodes[1:]])
    model.add(pf.PileBar(segments, young=2.5e7, area=np.pi / 4))
    model.add(pf.ShaftBoundary(segments, diameter=1, vertical=vertical))
    model.add(pf.TipBoundary([nodes[-1:]], diameter=1, vertical=True))
    model.add(pf.NodeLoad(0, vertical=1000))
    return pf.Static().solve(model)


def test_a_pile_of_raw_elements_matches_the_continuum():
    assert raw_pile(vertical=True).settlement.max() == pytest.approx(0.003974, rel=0.01)
    with pytest.raises(pf.InputError, match="does not match full interaction"):
        raw_pile(vertical=False)
