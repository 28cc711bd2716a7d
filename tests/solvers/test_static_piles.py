"""Piles under static load."""

import pickle

import numpy as np
import pytest
from foundations import POISSON, YOUNG, cap, model_of, piles, solve

import pilefem as pf

DOWN = pf.PointLoad((0, 0), vertical=1000)
SIDEWAYS = pf.PointLoad((0, 0), horizontal=(100, 0))
AREA, INERTIA = np.pi / 4, np.pi / 64


def load_transfer_settlement(length):
    shaft, tip = np.pi * YOUNG / (4 + 4 * POISSON), YOUNG / (1 - POISSON**2)
    decay, column = np.sqrt(shaft / (2.5e7 * AREA)), np.sqrt(shaft * 2.5e7 * AREA)
    spread = np.tanh(decay * length)
    return 1000 * (column + tip * spread) / (column * (tip + column * spread))


def test_load_transfer_converges_at_second_order_to_the_closed_form():
    errors = [
        solve(
            piles(length=60), DOWN, ground_model=pf.LoadTransfer(), mesh=pf.Mesh(refinement=fine)
        ).settlement[0]
        / load_transfer_settlement(60)
        - 1
        for fine in (1, 4)
    ]
    assert abs(errors[0]) < 0.005
    assert errors[0] / errors[1] == pytest.approx(16, rel=0.35)


@pytest.mark.filterwarnings("ignore:young")
def test_lateral_springs_approach_the_winkler_beam():
    # So stiff that shear and rocking of the section hardly count.
    settings = {"ground_model": pf.LoadTransfer(), "mesh": pf.Mesh(pile_segment=3)}
    result = solve(piles(length=120, young=2e10), SIDEWAYS, **settings)
    decay = (1.2 * YOUNG / (4 * 2e10 * INERTIA)) ** 0.25
    assert result.piles["deflection_x"][0] == pytest.approx(200 * decay / (1.2 * YOUNG), rel=0.01)
    assert result.piles["max_moment"][0] == pytest.approx(32.24 / decay, rel=0.03)


@pytest.mark.parametrize("load", [DOWN, SIDEWAYS])
def test_near_and_far_field_keep_the_stiffness_of_boundary_elements(load):
    group = piles([(0, 0), (2.5, 1)], wall_thickness=[None, 0.1])
    whole, split = (
        solve(group, load, ground_model=kind())
        for kind in (pf.BoundaryElements, pf.NearAndFarField)
    )
    for column in ("settlement", "deflection_x"):
        assert split.piles[column] == pytest.approx(whole.piles[column], rel=2e-3, abs=1e-12)
    assert split.equilibrium_error < 1e-8


def test_refinement_stiffens_a_pile_by_ever_smaller_steps():
    sway = [
        solve(piles(), SIDEWAYS, mesh=pf.Mesh(refinement=fine)).piles["deflection_x"][0]
        for fine in (0.5, 1, 2, 4)
    ]
    steps = -np.diff(sway)
    assert (steps[:-1] > 1.5 * steps[1:]).all() and steps[-1] > 0
    assert sway[1] == pytest.approx(sway[-1], rel=0.005)


def test_shaft_friction_and_tip_load_add_up_to_the_head_load():
    result = solve(piles(), DOWN)
    shaft = result.tables["pile_shafts"]
    carried = np.pi * shaft["shaft_friction"] @ shaft["length"] + result.piles["tip_load"][0]
    assert carried == pytest.approx(1000)
    assert (shaft["shaft_friction"] > 0).all() and 30 < result.piles["tip_load"][0] < 100


def test_a_free_length_adds_the_cantilevers_own_bending():
    standing = solve(piles(free_length=3), SIDEWAYS)
    buried = solve(piles(), pf.PointLoad((0, 0), horizontal=(100, 0), moment=(0, 300, 0)))
    shear_area = AREA * 6 * 1.2 / (7 + 6 * 0.2)
    own = 100 * 27 / (3 * 2.5e7 * INERTIA) + 300 / (2.5e7 / 2.4 * shear_area)
    expected = buried.displacement[0, 0] + 3 * buried.rotation[0, 1] + own
    assert standing.piles["deflection_x"][0] == pytest.approx(expected)


def test_a_pinned_head_takes_no_moment():
    pair = [(0, -2), (0, 2), (4, 0)]
    result = solve(cap(10), piles(pair, head=["pinned", "pinned", "fixed"]), SIDEWAYS)
    assert result.piles["moment_y"][:2] == pytest.approx(0, abs=1e-7)
    assert abs(result.piles["moment_y"][2]) > 10
    assert result.pile_shear_share == pytest.approx(1)


def test_rake_hardly_changes_axial_stiffness():
    # Poulos and Madhav, "Analysis of the movement of battered piles": within a few per cent.
    rake, azimuth = np.radians([20, 30])
    lean = np.sin(rake) * np.array([np.cos(azimuth), np.sin(azimuth)])
    load = pf.PointLoad((0, 0), vertical=1000 * np.cos(rake), horizontal=1000 * lean)
    raked = solve(piles(rake=20, azimuth=30), load)
    along = raked.displacement[0] @ [*lean, -np.cos(rake)]
    assert along == pytest.approx(solve(piles(), DOWN).settlement[0], rel=0.04)
    assert raked.piles["axial"][0] == pytest.approx(1000)
    assert raked.scene.points[raked.scene.points[:, 2].argmin(), :2] == pytest.approx(15 * lean)


def test_a_pile_on_rock_through_very_soft_soil_is_a_column():
    ground = pf.Ground([pf.Layer(thickness=15, young=400)], base="rock")
    result = solve(piles(), DOWN, ground=ground)
    assert result.settlement[0] == pytest.approx(15000 / (2.5e7 * AREA), rel=0.005)
    assert result.piles["tip_load"][0] == pytest.approx(1000, rel=0.005)


def test_piles_of_mixed_size_obey_reciprocity_and_keep_their_order():
    group = piles([(3, 0), (0, 0)], diameter=[0.6, 1.4], length=[9.3, 21])
    loads = [pf.PointLoad(at, vertical=1000, case=str(at)) for at in group.at]
    first, second = (case.piles for case in solve(group, *loads).cases.values())
    assert first["settlement"][1] == pytest.approx(second["settlement"][0])
    assert first["axial"] == pytest.approx([1000, 0], abs=1e-6)


def test_one_row_of_piles_under_a_free_cap_bends():
    result = solve(cap(8), piles([(-3, 0), (3, 0)]), pf.PointLoad((0, 0.2), vertical=1000))
    assert result.choices["interaction"] == "full"
    assert result.piles["moment_x"].sum() == pytest.approx(-200)


def test_ground_that_moves_as_a_whole_strains_nothing():
    moved = pf.GroundMovement([0], settlement=[0.02], horizontal=[(0.01, 0)])
    for kind in (pf.BoundaryElements, pf.LoadTransfer):
        result = solve(piles(), moved, ground_model=kind())
        assert result.displacement[0] == pytest.approx([0.01, 0, -0.02], abs=1e-9)
        assert result.piles["max_moment"][0] < 1e-4


def test_consolidation_drags_a_pile_as_reciprocity_predicts():
    # The head settles by the ground's movement, weighted by the friction under a unit head load.
    unit = solve(piles(), pf.PointLoad((0, 0), vertical=1))
    shaft = unit.tables["pile_shafts"]
    weights = np.pi * shaft["shaft_friction"] * shaft["length"]
    dragged = solve(piles(), pf.GroundMovement([0, 15], settlement=[0.1, 0]))
    assert dragged.settlement[0] == pytest.approx(weights @ (0.1 - shaft["depth"] / 150))
    assert dragged.tables["pile_profiles"]["axial"].max() > 500


def test_a_neighbouring_load_and_a_pile_settle_each_other_equally():
    plot = [(5, -0.1), (5.2, -0.1), (5.2, 0.1), (5, 0.1)]
    moved = solve(piles(), pf.NeighbourLoad(1000 / 0.04, outline=plot))
    beside = solve(piles(), DOWN, interaction="full").ground_settlement([(5.1, 0)])
    assert moved.settlement[0] == pytest.approx(beside[0], rel=2e-3)


def test_solving_leaves_the_model_as_it_was():

    model = model_of(cap(), piles(), DOWN)
    before = pickle.dumps(model)
    first = pf.Static().solve(model)
    assert vars(pickle.loads(before)).keys() == vars(model).keys()
    assert pickle.loads(before).components == model.components
    assert pf.Static().solve(pickle.loads(before)).summary == first.summary
