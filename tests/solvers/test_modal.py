import numpy as np
import pytest

import pilefem as pf


@pytest.mark.parametrize("count", [40, 400])
def test_a_chain_of_masses(count):
    model = pf.Model()
    nodes = model.add_nodes([[0, 0, height] for height in range(count + 1)])
    model.add(pf.Support([0]))
    model.add(pf.Spring(np.column_stack([nodes[:-1], nodes[1:]]), 800.0))
    model.add(pf.PointMass(nodes[1:, None], 2.0, dofs=["ux"]))
    result = pf.Modal(4).solve(model)
    angles = (2 * np.arange(4) + 1) * np.pi / (2 * count + 1)
    assert result.frequencies == pytest.approx(20 * np.sin(angles / 2) / np.pi)
    shape = np.sin(angles[0] * nodes)
    assert result.shapes[0, :, 0] == pytest.approx(shape / np.sqrt(2 * shape @ shape))
    assert result.effective_mass[0, 0] == pytest.approx(2 * shape.sum() ** 2 / (shape @ shape))


def test_a_sloping_cantilever_with_massless_rotations():
    model, law = pf.Model(), pf.Takeda(5e4, 100)
    nodes = model.add_nodes(np.linspace(0, 1, 41)[:, None] * (6, -3, 2))
    model.add(pf.Support([0]))
    model.add(pf.NonlinearBeam(np.column_stack([nodes[:-1], nodes[1:]]), law, 1e9, 1e5, 0.5))
    exact = np.repeat([1.875104, 4.694091], 2) ** 2 * np.sqrt(5e4 / 0.5 / 7**4) / (2 * np.pi)
    assert pf.Modal(4).solve(model).frequencies == pytest.approx(exact, rel=2e-3)


def test_a_mass_on_boundary_elements_has_the_static_stiffness():
    ground = pf.Ground([pf.Layer(young=5e4, poisson=0.5)])
    model = pf.Model(ground)
    model.add(pf.Raft(diameter=6, rigid=True))
    model.add(pf.Joint(model.add_nodes([0, 0, 0])))
    model.add(pf.PointMass([[0]], 100.0))
    result = pf.Modal().solve(model)
    sway, vertical = 8 * 5e4 / 3 * 3 / 1.5, 4 * 5e4 / 3 * 3 / 0.5
    exact = np.sqrt(np.array([sway, sway, vertical]) / 100) / (2 * np.pi)
    assert result.frequencies == pytest.approx(exact, rel=0.02)
    assert result.summary["mass_share"] == pytest.approx({"x": 1, "y": 1, "z": 1})


def test_a_light_pipe_pile_keeps_its_own_mass():
    model = pf.Model(pf.Ground([pf.Layer(young=3e4)]))
    pipe = {"wall_thickness": 0.01, "tip": "closed", "density": 7.85}
    model.add(pf.Piles([(0, 0)], diameter=1, length=10, young=2e8, **pipe))
    result = pf.Modal(3).solve(model)
    own = 7.85 * np.pi * 0.99 * 0.01 * 10
    assert result.effective_mass[:, 2].sum() == pytest.approx(
        result.summary["mass_share"]["z"] * own
    )
    assert result.summary["mass_share"]["z"] > 0.9


def test_a_model_without_mass_is_refused():
    model = pf.Model()
    model.add(pf.Spring(model.add_nodes([0, 0, 0])[:, None], 1.0))
    with pytest.raises(pf.InputError, match="no mass"):
        pf.Modal().solve(model)
