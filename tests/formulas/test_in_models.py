"""The quick methods as case files, and the sway element in a model."""

from pathlib import Path

import numpy as np
import pytest

import pilefem as pf

EXAMPLES = Path(__file__).parents[2] / "examples"
GROUND = pf.Ground([pf.Layer(shear_wave_velocity=120, poisson=0.45, damping=0.02)])
GROUP = {"count": (3, 3), "spacing": 1.5, "diameter": 0.6, "length": 20, "young": 25e6}


def case(name, folder, old="", new=""):
    text = (EXAMPLES / f"quick_{name}.toml").read_text(encoding="utf-8")
    assert old in text
    (folder / "case.toml").write_text(text.replace(old, new), encoding="utf-8")
    return pf.read_case(folder / "case.toml")


@pytest.mark.parametrize("name", ["settlement", "randolph"])
def test_a_piled_raft_is_near_the_hybrid_model(name, tmp_path):
    quick = case(name, tmp_path)
    summary, hybrid = quick.solve().summary, pf.Static().solve(quick.model)
    settlement = summary.get("mean_pile_settlement") or summary["settlement"]["mean"]
    assert settlement == pytest.approx(hybrid.piles["settlement"].mean(), rel=0.2)
    assert summary["pile_load_share"] == pytest.approx(hybrid.pile_load_share, abs=0.1)


def test_the_pipe_case_takes_shaft_and_tip_soil_from_their_layers(tmp_path):
    wanted = pf.formulas.pipe_pile_settlement(
        1500, 1.2, 0.014, 15, 2e8, 100e3, 0.3, shaft_modulus=5e3 / (4 * 1.2 * 1.45)
    )
    assert case("pipe_pile", tmp_path).solve().summary["settlement"]["open"] == pytest.approx(
        wanted
    )


def test_the_sway_case_is_near_the_impedance_solver(tmp_path):
    quick = case("group_sway", tmp_path, "velocity_gradient = 3.0")
    static = pf.Impedance([0]).solve(quick.model).matrices[0, 0, 0].real
    assert quick.solve().tables["sway"]["real"][0] == pytest.approx(static, rel=0.15)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("settlement", "size = [30.0, 30.0]", "diameter = 40.0", "rectangle"),
        ("settlement", "pressure = 20.0", "at = [0, 0]\nvertical = 5", "only a pressure"),
        ("settlement", "length = 25.0", "length = 25.0\nrake = 5", "piles.rake"),
        ("settlement", "[10.0, 10.0]", "[20.0, 10.0]", "outside the raft"),
        ("randolph", "pressure = 20.0", "pressure = 20.0\nhorizontal = [1, 0]", "loads"),
        ("pipe_pile", "wall_thickness = 0.014", "", "wall_thickness"),
        ("group_sway", "[1.5, 1.5]", "[1.5, 2.0]", "one spacing"),
    ],
)
def test_what_a_method_cannot_take_is_refused(name, old, new, message, tmp_path):
    with pytest.raises(pf.InputError, match=message):
        case(name, tmp_path, old, new).solve()


def test_bunched_piles_are_warned_of_in_the_result(tmp_path):
    with pytest.warns(pf.ModelWarning):
        result = case("settlement", tmp_path, "[10.0, 10.0]", "[4.0, 4.0]").solve()
    assert any("evenly" in warning for warning in result.warnings)


def deck_on_the_group():
    model = pf.Model(GROUND)
    model.add_nodes([0, 0, 0])
    model.add(pf.PointMass([[0]], 400, dofs=("ux", "uy")))
    model.add(pf.GroupSway(node=0, **GROUP))
    return model


def test_the_element_has_the_formulas_dynamic_stiffness():
    model, frequencies = deck_on_the_group(), np.array([1.0, 4.0, 9.0])
    model.add(pf.NodeLoad(0, horizontal=(0, 1)))
    found = pf.Harmonic(frequencies.tolist()).solve(model).displacement[:, 0, 1]
    stiffness = pf.formulas.group_sway(GROUND, **GROUP).stiffness(frequencies)
    np.testing.assert_allclose(1 / found, stiffness - 400 * (2 * np.pi * frequencies) ** 2)


def test_the_elements_mass_takes_no_load_from_ground_motion():
    solver = pf.Harmonic([4.0], excitation="shear-wave-x")
    found = solver.solve(deck_on_the_group()).displacement[0, 0, 0]
    stiffness = pf.formulas.group_sway(GROUND, **GROUP).stiffness(4.0)
    assert found == pytest.approx(stiffness / (stiffness - 400 * (8 * np.pi) ** 2))


def test_the_element_in_time_reaches_its_steady_state():
    times, omega = 0.002 * np.arange(2001), 14 * np.pi
    motion = pf.Motion(np.sin(np.pi * times / 4) ** 2 * np.cos(omega * times), 0.002)
    peaks = pf.Newmark(motion=motion).solve(deck_on_the_group()).peaks
    stiffness = pf.formulas.group_sway(GROUND, **GROUP).stiffness(7)
    steady = abs(400 / (stiffness - 400 * omega**2))
    assert peaks["node_0_relative_displacement"] == pytest.approx(steady, rel=0.01)
