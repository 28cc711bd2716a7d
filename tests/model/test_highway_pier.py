"""The pier on highway-bridge springs: static, pushed over and shaken."""

import numpy as np
import pytest

import pilefem as pf
from pilefem.ground import highway

pytestmark = pytest.mark.filterwarnings("ignore:this analysis is linear")

GROUND = pf.Ground(
    [pf.spt_layer("clay", 4, 3), pf.spt_layer("sand", 12, 9), pf.spt_layer("sand", 50)]
)
PILE = pf.MomentCurvature(yield_moment=1500, yield_curvature=2e-3)
PIER = {"height": 8, "size": (2, 4), "young": 25e6, "deck_mass": 400, "deck_offset": 2}
GROSS = 25e6 * np.pi / 64 * 1.2**4


def bridge(at=None, pier=None, piles=None, **springs):
    model = pf.Model(GROUND, ground_model=pf.HighwaySprings(**springs))
    model.add(pf.Raft(size=(9, 9), thickness=2, rigid=True, contact=False))
    at = pf.grid((3, 3), 3) if at is None else at
    model.add(pf.Piles(at, diameter=1.2, length=15, young=25e6, **(piles or {})))
    model.add(pf.Pier(**{**PIER, **(pier or {})}))
    return model


def part(model, name):
    return next(each for each in model.assemble().elements if each.part == name)


def test_piles_are_reported_in_input_order_and_carry_the_weight():
    at = pf.grid((3, 3), 3)[[7, 0, 4, 2, 8, 1, 3, 6, 5]]
    model = bridge(at, {"at": (0.5, 0)})
    result = pf.Static().solve(model)
    weight = 9.80665 * (400 + 2.5 * 8 * 8)
    piles = result.tables["piles"]
    assert piles["x"] == pytest.approx(at[:, 0])
    assert piles["axial"].sum() == pytest.approx(weight)
    assert piles["axial"] @ at[:, 0] + piles["moment_y"].sum() == pytest.approx(0.5 * weight)
    assert piles["tip_load"] == pytest.approx(piles["axial"])
    profiles = result.tables["pile_profiles"]
    assert profiles["settlement"] == pytest.approx(piles["settlement"][profiles["pile"]])


@pytest.mark.parametrize("head", ["fixed", "pinned"])
def test_sway_stiffness_converges_to_the_exact_beam_on_springs(head):
    sway, coupling, rocking = highway.head_stiffness(GROUND, 1.2, 15, GROSS)
    exact = sway if head == "fixed" else sway - coupling**2 / rocking
    errors = []
    for size in (0.5, 0.25):
        model = bridge(piles={"head": head}, axial_stiffness=1e12)
        model = model.replace(mesh=pf.Mesh(pile_segment=size))
        model.add(pf.PointLoad((0, 0), horizontal=(9 * exact, 0)))
        errors.append(abs(pf.Static().solve(model).summary["cap"]["displacement"][0] - 1))
    assert errors[0] < 0.003
    assert errors[1] < errors[0] / 3


def test_the_front_row_changes_with_the_direction():
    model = bridge()
    springs, points = part(model, "lateral_springs"), model.assemble().points
    x, _, z = points[springs.nodes[:, 0]].T
    ratio = springs.law.negative_limit / springs.law.limit  # toward +x, over toward −x
    assert ratio == pytest.approx(np.where(z > -3, 1, 2 ** np.sign(x)))


def test_enclosed_soil_adds_sideways_mass_only():
    def masses(enclosed):
        system = bridge(enclosed_soil=enclosed).assemble()
        return system.full_matrix("mass").diagonal().reshape(-1, 6).sum(axis=0)[[0, 2]]

    area = 6 * 6 + 24 * 0.6 - 8 * np.pi * 0.36
    assert masses(True) - masses(False) == pytest.approx([area * (3 * 1.7 + 12 * 1.9), 0], rel=5e-3)


def test_the_pier_yields_at_its_base_moment_over_its_height():
    bending = pf.MomentCurvature(yield_moment=2e4, yield_curvature=1e-3, hardening=0)
    model = bridge(pier={"bending": bending})
    model.add(pf.NodeLoad("deck", horizontal=(1, 0), case="push"))
    with pytest.warns(pf.ModelWarning, match="has not yielded"):
        result = pf.Pushover(0.2, steps=10, case="push", elastic_parts=()).solve(model)
    assert result.curve["force"][-1] == pytest.approx(2e4 / 10)
    assert result.foundation_yield is None
    assert result.tables["pier"]["moment"][0] == pytest.approx(2e4)


def test_a_pier_in_three_dimensions_bends_each_way_with_its_own_section():
    model = bridge(pier={"density": 0, "deck_offset": 0}).replace(ground_model=pf.LoadTransfer())
    model.add(Clamp())
    with pytest.warns(pf.ModelWarning, match="load-transfer"):
        periods = pf.Modal(2).solve(model).periods
    stiffness = 3 * 25e6 * np.array([4 * 2**3, 2 * 4**3]) / 12 / 8**3
    assert periods == pytest.approx(2 * np.pi * np.sqrt(400 / stiffness))


class Clamp(pf.Component):
    def build(self, builder):
        builder.fix(builder.named_nodes["cap"])


def test_yield_by_push_in_is_found_exactly():
    model = bridge(piles={"head": "pinned"}, push_in=2000.0)
    found = pf.Pushover(0.3, steps=6).solve(model).foundation_yield
    weight, overturning = 9.80665 * 560, 9.80665 * (400 * 12 + 160 * 6)
    assert "push-in" in found["cause"]
    assert found["seismic_coefficient"] == pytest.approx(
        (2000 - weight / 9) * 18 / overturning, rel=2e-3
    )


def test_yield_of_all_piles_is_the_same_both_ways_and_for_any_steps():
    model = bridge(bending=PILE, unlimited_push_in=True, pull_out=1e5)
    forward, back = (pf.Pushover(way, steps=n).solve(model) for way, n in ((0.25, 4), (-0.25, 9)))
    assert forward.foundation_yield["cause"] == "all piles have yielded"
    assert forward.foundation_yield["force"] == pytest.approx(
        -back.foundation_yield["force"], rel=5e-3
    )
    assert forward.tables["piles"]["max_moment"].min() == pytest.approx(1500, rel=0.02)


def test_the_papers_simulation_and_its_two_responses():
    model = bridge(bending=PILE, linear_piles=True, unlimited_push_in=True, push_in=700.0)
    time = 0.01 * np.arange(300)
    motion = pf.Motion(6 * np.sin(8 * time) * np.hanning(300), 0.01)
    solver = pf.Newmark(motion, site_response=pf.SiteResponse(), damping=0.03)
    with pytest.warns(pf.ModelWarning, match="shear strain"):
        result, brief = solver.solve(model), solver.replace(store="peaks").solve(model)
    piles = result.tables["piles"]
    assert brief.summary == result.summary
    assert brief.warnings == result.warnings  # though the site's response was remembered
    assert result.peaks["tip_force"] == pytest.approx(piles["max_axial"].max())
    assert result.peaks["tip_force"] > 700
    assert result.peaks["pile_curvature_ratio"] == piles["curvature_ratio"].min() > 1
    assert piles["curvature_ratio"] == pytest.approx(
        piles["max_moment"] / 1500, rel=0.02
    )  # at nodes


def test_springs_scale_one_by_one():
    springs = part(bridge(unlimited_push_in=True), "axial_springs")
    scaled = springs.scaled("limit", np.array([1, 2, 3])).scaled("stiffness", np.full(3, 0.5))
    pulled = np.tile([1.0, 0.0], (3, 1))
    assert scaled.respond(np.zeros((3, 2, 3)), pulled, scaled.initial_state(None))[0][:, 0] == (
        pytest.approx(3 * highway.pull_out_capacity(GROUND, 1.2, 15) * np.array([1, 2, 3]))
    )
    assert scaled.law.stiffness == pytest.approx(highway.axial_spring(1.2, 15, 25e6) / 2)
    assert np.isinf(scaled.law.limit).all()


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        (pf.PointLoad((0, 0), horizontal=(0, 10)), "out of the x–z plane"),
        (pf.PointLoad((0, 1), vertical=10), "out of the x–z plane"),
        (pf.NodeLoad("deck", horizontal=(0, 10)), "out of the x–z plane"),
        (pf.Pier(**PIER, at=(0, 2)), "needs y = 0"),
        (pf.Pier(**PIER, at=(20, 0)), "outside the raft"),
        (pf.Piles([(1.5, 1.5)], diameter=1, length=15, young=25e6, rake=2), "vertical piles"),
    ],
)
@pytest.mark.filterwarnings("ignore:the piles are not centred")
def test_what_the_plane_model_cannot_do_is_refused(extra, words):
    model = bridge()
    model.add(extra)
    with pytest.raises(pf.InputError, match=words):
        pf.Static().solve(model)


def test_ground_movement_acts_before_the_history_or_during_it():
    model = bridge()
    model.add(pf.GroundMovement(depths=[0, 10], horizontal=[(2e-4, 0), (0, 0)], case="creep"))
    exact = pf.Static().solve(model).cases["creep"].summary["cap"]["displacement"][0]
    ramp = pf.LoadHistory("creep", np.arange(41), np.hanning(81)[:41])
    during = pf.Newmark(loads=[ramp], time_step=1).solve(model)
    before = pf.Newmark(pf.Motion([0, 0, 0], 0.01), static_cases=["creep"]).solve(model)
    assert during.history("cap", "relative_displacement")[-1, 0] == pytest.approx(exact, rel=1e-3)
    assert before.history("cap", "relative_displacement")[:, 0] == pytest.approx(exact)
