import pickle

import meshio
import numpy as np
import pytest

import pilefem as pf

GROUND = pf.Ground([pf.Layer(young=26e3)])
COARSE = pf.Mesh(refinement=0.4)
SPRINGS = {"ground_model": pf.LoadTransfer()}
SHAFT, TIP = np.pi * 10, np.pi / 4  # areas of the pile below


def pile(limits, *loads, young=25e6, **settings):
    model = pf.Model(GROUND, **settings)
    model.add(pf.Piles([(0, 0)], diameter=1, length=10, young=young, limits=limits))
    for load in loads or [pf.PointLoad((0, 0), vertical=1000)]:
        model.add(load)
    return model


def footing(limits, *loads, **settings):
    model = pf.Model(GROUND, **{"mesh": COARSE, **settings})
    model.add(pf.Raft(size=(6, 6), rigid=True, limits=limits))
    for load in (pf.PointLoad((0, 0), vertical=1000, case="weight"), *loads):
        model.add(load)
    return model


def solve(model, *stages):
    return pf.NonlinearStatic(stages).solve(model)


@pytest.mark.parametrize("kind", [pf.BoundaryElements, pf.LoadTransfer, pf.NearAndFarField])
def test_limits_that_are_not_reached_change_nothing(kind):
    limits = pf.Limits(shaft_friction=4e3, tip_bearing=1e5, lateral_pressure=1e4)
    load = pf.PointLoad((0, 0), vertical=1000, horizontal=(30, 10), moment=(0, 0, 5))
    linear = pf.Static().solve(pile(None, load, ground_model=kind()))
    limited = solve(pile(limits, load, ground_model=kind()), pf.Stage(steps=1))
    assert limited.displacement == pytest.approx(linear.displacement, abs=1e-10)
    assert not limited.interfaces["slipped"].any()


@pytest.mark.parametrize("law", ["hyperbolic", pf.Hyperbolic])
def test_a_rigid_pile_on_springs_follows_the_sum_of_two_hyperbolas(law):
    limits = pf.Limits(shaft_friction=50, tip_bearing=2000, law=law)
    with pytest.warns(pf.ModelWarning):
        model = pile(limits, young=1e12, **SPRINGS)
    curve = solve(model, pf.Stage(displacement=0.05, steps=4)).curve
    shaft, tip = (rate * curve["settlement"] for rate in (1e4 / 2, 4 * 26e3 / (np.pi * 0.91)))
    exact = SHAFT * shaft / (1 + shaft / 50) + TIP * tip / (1 + tip / 2000)
    assert curve["load"] == pytest.approx(exact, rel=1e-4)


def test_a_users_law_sets_the_capacity():
    class Half(pf.Law):
        def __init__(self, stiffness, limit):
            self.stiffness, self.limit = stiffness, limit / 2

        def respond(self, strain, state):
            shape = np.tanh(self.stiffness * strain / self.limit)
            return self.limit * shape, self.stiffness * (1 - shape**2), state

    model = pile(pf.Limits(shaft_friction=50, tip_bearing=2000, law=Half))
    curve = solve(model, pf.Stage(displacement=0.3, steps=3)).curve
    assert curve["load"][-1] == pytest.approx(25 * SHAFT + 1000 * TIP, rel=1e-4)


def test_unloading_is_elastic_at_first_and_leaves_the_tip_loaded():
    model = pile(pf.Limits(shaft_friction=50, tip_bearing=2000))
    stages = (
        pf.Stage(factor=2.5, steps=3),
        pf.Stage(factor=2.4, steps=1),
        pf.Stage(factor=0, steps=2),
    )
    result = solve(model, *stages)
    compliance = pf.Static().solve(pile(None)).settlement[0] / 1000
    settlement = result.curve["settlement"]
    assert settlement[-4] - settlement[-3] == pytest.approx(100 * compliance, rel=1e-4)
    assert settlement[-1] > 0.005
    assert result.piles["tip_load"][0] > 100
    assert result.piles["axial"][0] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("settings", [{}, SPRINGS])
def test_settling_ground_drags_with_the_whole_shaft_friction(settings):
    sinking = pf.GroundMovement(depths=(0, 9.99, 10), settlement=(2, 1, 0))
    result = solve(pile(pf.Limits(shaft_friction=10), sinking, **settings))
    assert result.piles["tip_load"][0] == pytest.approx(10 * SHAFT, rel=1e-4)


def test_a_friction_coefficient_acts_on_the_effective_pressure_at_rest():
    model = pile(pf.Limits(friction_coefficient=0.4, earth_pressure=0.8))
    model = model.replace(ground=GROUND.replace(water_depth=0))
    curve = solve(model, pf.Stage(displacement=-0.05, steps=2)).curve
    assert curve["load"][-1] == pytest.approx(-0.4 * 0.8 * 0.8 * 9.80665 * 5 * SHAFT, rel=1e-4)


@pytest.mark.parametrize(
    ("limits", "strength"),
    [
        (pf.Limits(friction_coefficient=0.5), 500),
        (pf.Limits(friction_coefficient=0.5, base_friction=5), 180),
        (pf.Limits(base_friction=10), 360),
    ],
)
def test_a_footing_slides_at_the_same_load_in_any_direction(limits, strength):
    model = footing(limits, pf.PointLoad((0, 0), horizontal=(3, 4)))
    result = solve(model, pf.Stage("weight", steps=1), pf.Stage(displacement=0.3, steps=3))
    assert result.summary["horizontal_split"]["base_friction"] == pytest.approx(strength, rel=1e-3)
    assert result.summary["interfaces"]["raft"]["slipped_share"] == pytest.approx(1)


def test_a_gap_opens_as_the_triangular_pressure_says_and_closes_again():
    moment = pf.PointLoad((0, 0), moment=(0, 2000, 0))
    model = footing(pf.Limits(lift_off=True), moment, mesh=pf.Mesh(raft_size=0.4), **SPRINGS)
    weight, tilt = pf.Stage("weight", steps=1), pf.Stage(steps=1)
    tilted = solve(model, weight, tilt)
    assert tilted.raft["contact_pressure"].max() == pytest.approx(2 * 1000 / (3 * 6), rel=0.02)
    assert tilted.summary["interfaces"]["raft"]["opened_share"] == pytest.approx(0.5, abs=0.04)
    level = solve(model, weight, tilt, pf.Stage(factor=0, steps=2))
    assert level.raft["contact_pressure"] == pytest.approx(1000 / 36, rel=1e-4)


def test_open_patches_carry_no_shear_and_show_in_vtk(tmp_path):
    push = pf.PointLoad((0, 0), horizontal=(100, 0), moment=(0, 2000, 0))
    result = solve(
        footing(pf.Limits(lift_off=True), push), pf.Stage("weight", steps=1), pf.Stage(steps=1)
    )
    opened = result.interfaces["opened"] > 0
    assert opened.any()
    assert result.raft["contact_shear_x"][opened] == pytest.approx(0, abs=1e-2)
    pf.write_vtk(result, tmp_path / "footing.vtu")
    assert meshio.read(tmp_path / "footing.vtu").cell_data["opened"][0].sum() == opened.sum()


def test_a_bonded_base_in_tension_is_reported():
    model = footing(
        pf.Limits(bearing=500), pf.PointLoad((0, 0), moment=(0, 2500, 0), case="weight")
    )
    with pytest.warns(pf.ModelWarning, match="pulls on the ground"):
        solve(model, pf.Stage("weight", steps=1))


def test_past_the_capacity_the_error_holds_the_curve():
    model = pile(pf.Limits(shaft_friction=10, tip_bearing=100), title="weak")
    with pytest.raises(pf.CapacityError, match=r"beyond 0\.39\d* times load case") as caught:
        solve(model)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.title == "weak"
    assert (np.diff(result.curve["load"]) > 0).all()
    assert result.equilibrium_error < 1e-6


def test_nonlinear_elements_need_no_ground():
    model = pf.Model()
    first, second = model.add_nodes([(0, 0, 0), (1, 0, 0)])
    model.add(pf.Spring([[first]], 200.0))
    model.add(pf.Spring([[first, second]], pf.ElasticPlastic(100, 5)))
    model.add(pf.NodeLoad(int(second), horizontal=(1, 0)))
    curve = solve(model, pf.Stage(displacement=0.2, steps=4), pf.Stage(factor=0, steps=1)).curve
    assert curve["load"] == pytest.approx([0, 10 / 3, 5, 5, 5, 0], abs=1e-5)
    assert curve["displacement"][-1] == pytest.approx(0.2 - 5 / 100 - 5 / 200)


def test_without_stages_each_case_starts_from_rest():
    loads = (pf.PointLoad((0, 0), vertical=2500, case=case) for case in "ab")
    cases = solve(pile(pf.Limits(shaft_friction=50), *loads)).cases
    assert cases["a"].settlement == pytest.approx(cases["b"].settlement)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: pf.Stage(factor=1, displacement=0.1), "exactly one"),
        (lambda: pf.Stage(steps=0), "steps"),
        (lambda: pf.Limits(law="hyperbolik"), "did you mean 'hyperbolic'"),
        (lambda: pf.Limits(law=pf.Hyperbolic(1.0)), "pass its class"),
        (lambda: solve(pile(None), pf.Stage("wind")), r"stages\[0\].case"),
        (
            lambda: pf.NonlinearStatic(strain_dependent=True).solve(pile(None)),
            "no layer has curves",
        ),
    ],
)
def test_bad_input_is_named(attempt, message):
    with pytest.raises(pf.InputError, match=message):
        attempt()


def test_a_static_case_file_honours_its_limits(tmp_path):
    (tmp_path / "case.toml").write_text(
        "[[ground.layers]]\nyoung = 26e3\nlimits = {shaft_friction = 10, tip_bearing = 100}\n"
        "[[piles]]\nat = [[0, 0]]\ndiameter = 1\nlength = 10\nyoung = 25e6\n"
        '[[loads]]\nat = [0, 0]\nvertical = 1000\n[analysis]\ntype = "static"\n'
    )
    with pytest.raises(pf.CapacityError):
        pf.read_case(tmp_path / "case.toml").solve()


def lone_pile(ground, load):
    model = pf.Model(ground)
    limits = pf.Limits(shaft_friction=50, tip_bearing=2000)
    model.add(pf.Piles([(0, 0)], diameter=1, length=20, young=25e6, limits=limits))
    model.add(pf.PointLoad((0, 0), vertical=load))
    return model


@pytest.mark.parametrize(("load", "capacity"), [(1, 1500 * np.pi), (-1, 1000 * np.pi)])
def test_a_tip_on_rock_keeps_its_limits(load, capacity):
    rock = pf.Ground([pf.Layer(thickness=20, young=3e4)], base="rock")
    result = pf.NonlinearStatic([pf.Stage(displacement=0.1)]).solve(lone_pile(rock, load))
    assert abs(result.curve["load"][-1]) == pytest.approx(capacity, rel=0.005)


def test_a_removed_load_leaves_no_share_and_no_imbalance():
    stages = [pf.Stage(factor=1.7), pf.Stage(factor=0.3), pf.Stage(factor=0)]
    result = pf.NonlinearStatic(stages).solve(lone_pile(pf.Ground(pf.Layer(young=3e4)), 500))
    assert result.pile_load_share is None
    assert result.equilibrium_error < 1e-8
