"""Input that could give a plausible wrong number is solved properly, refused or warned of."""

import numpy as np
import pytest
from spring_chain import Echo

import pilefem as pf

pytestmark = pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")

LOG = [("clay", 6, 4.0), ("sand", 15, 8.0), ("sand", 50, None)]
GROUND = pf.Ground([pf.spt_layer(*layer) for layer in LOG])
PILE = pf.MomentCurvature(yield_moment=2400, yield_curvature=2.6e-3)
COLUMN = pf.MomentCurvature(yield_moment=30e3, yield_curvature=1.4e-3)
GRID = pf.grid((3, 3), spacing=3)
MOTION = pf.Motion(3 * np.sin(np.linspace(0, 8 * np.pi, 201)), 0.01)


def pier(at=GRID):
    model = pf.Model(GROUND, ground_model=pf.HighwaySprings(bending=PILE))
    model.add(pf.Raft(size=(8.4, 8.4), thickness=2.2, density=2.5, rigid=True, contact=False))
    model.add(pf.Piles(at, diameter=1.2, length=14, young=25e6))
    model.add(pf.Pier(height=9, size=(2, 4), young=25e6, deck_mass=600, bending=COLUMN))
    return model


def oscillator():
    model = pf.Model()
    model.add_nodes([0, 0, 0])
    model.add(pf.Spring([[0]], 1000.0))
    model.add(pf.PointMass([[0]], 10, dofs=("ux",)))
    model.add(pf.NodeLoad(0, horizontal=(100, 0), case="hit"))
    return model


def sample(model, solver, variable):
    return pf.Stochastic(solver, [variable], samples=2, workers=1).rerun(model, 0)


@pytest.mark.parametrize("shaken", [True, False])
def test_equal_modes_count_as_one_for_rayleigh_damping(shaken):
    # Two storeys, alike along x and y: ω² = (3 ∓ √5)/2 · k/m, each twice.
    model = pf.Model()
    model.add_nodes([(0, 0, 0), (0, 0, 1)])
    model.add(pf.PointMass([[0], [1]], 1.0, dofs=("ux", "uy")))
    for dof in ("ux", "uy"):
        model.add(pf.Spring([[0]], 400.0, dof))
        model.add(pf.Spring([[0, 1]], 400.0, dof))
    model.add(pf.NodeLoad(1, horizontal=(1, 0)))
    loads = [pf.LoadHistory("default", [0], [1])]
    solver = pf.Newmark(MOTION if shaken else None, loads=loads, time_step=0.01, duration=0.1)
    found = solver.replace(damping=0.05).solve(model).choices["damping_frequencies"]
    assert found == pytest.approx(np.sqrt(200 * (3 + np.array([-1, 1]) * 5**0.5)) / (2 * np.pi))


def test_motions_by_depth_must_cover_the_same_time():
    motions = {0: MOTION, 14: MOTION.trimmed(0, 1)}
    with pytest.raises(pf.InputError, match="at 14 m lasts 1 s"):
        pf.Newmark(motions).solve(pier())
    assert pf.Newmark(motions, duration=1, damping=0.05).solve(pier()).warnings == ()


def test_lasting_drift_between_depths_is_warned_of():
    result = pf.Newmark({0: MOTION, 14: MOTION.scaled(0.5)}, damping=0.05).solve(pier())
    assert any("baselines" in each for each in result.warnings)


def test_an_unstable_gamma_is_refused():
    with pytest.raises(pf.InputError, match=r"gamma.*at least.*0\.6"):
        pf.Newmark(MOTION, alpha=-0.1, gamma=0.5)
    assert pf.Newmark(MOTION, alpha=-0.1, gamma=0.6).gamma == 0.6


class Stiffening(pf.Law):
    def initial_state(self, count):
        return np.zeros((count, 1))

    def respond(self, strain, state):
        tangent = np.where(np.abs(strain) > 1e-3, 1e6, 1e3)
        return tangent * strain - np.sign(strain) * 1e-3 * (tangent - 1e3), tangent, state


def test_a_run_that_makes_energy_raises():
    model = oscillator()
    model.add(pf.Spring([[0]], Stiffening()))
    with pytest.raises(pf.AnalysisError, match="diverged"):
        pf.Newmark(MOTION, beta=0, duration=0.3).solve(model)


def test_undamped_springs_in_damped_ground_are_warned_of():
    for damping, expected in (({"pier": 0.02}, True), ({"lateral_springs": 0.1}, False)):
        result = pf.Newmark(MOTION, damping=damping).solve(pier())
        assert any("take no damping" in each for each in result.warnings) == expected


def test_a_pulse_between_steps_does_not_vanish():
    def run(step):
        loads = [pf.LoadHistory("hit", (0, 0.004, 0.008), (0, 1, 0))]
        return pf.Newmark(loads=loads, time_step=step, duration=0.3).solve(oscillator())

    with pytest.raises(pf.InputError, match="'hit' by 100%"):
        run(0.01)
    assert "misses the peak" in run(0.003).warnings[0]
    assert run(0.001).warnings == ()
    peak = run(0.001).peaks["node_0_relative_displacement"]
    assert peak == pytest.approx(0.4 / (10 * 10), rel=0.01)  # impulse / (m·ω)


class Slider(pf.Element):
    dofs = ("ux",)

    def initial_state(self, points):
        return np.zeros(len(self))

    def respond(self, points, displacement, state):
        row = np.array([-1.0, 1.0])
        trial = 3000 * (displacement @ row - state)
        force, tangent = np.clip(trial, -8, 8), 3000.0 * (np.abs(trial) <= 8)
        slip = displacement @ row - force / 3000
        return force[:, None] * row, tangent[:, None, None] * np.outer(row, row), slip


def test_own_plastic_elements_in_series_match_the_built_in_spring():
    peaks, pairs = [], [[0, 1], [1, 2]]
    for element in (Slider(pairs), pf.Spring(pairs, pf.ElasticPlastic(3000, 8))):
        model = pf.Model()
        model.add_nodes([(0, 0, height) for height in range(3)])
        for each in (pf.Support([0]), pf.PointMass([[2]], 10, dofs=("ux",)), element):
            model.add(each)
        peaks.append(pf.Newmark(MOTION).solve(model).peaks["node_2_relative_displacement"])
    assert peaks[0] == pytest.approx(peaks[1], rel=1e-3)
    assert peaks[0] > 5 * 16 / 3000


@pytest.mark.parametrize("jitter", [0.005, 0.1])
def test_piles_a_little_out_of_line_keep_their_rows(jitter):
    def total_limit(at):
        elements = pier(at).assemble(dynamic=True).elements
        (springs,) = (each for each in elements if each.part == "lateral_springs")
        return springs.law.limit @ springs.copies

    moved = GRID + np.random.default_rng(0).uniform(-jitter, jitter, (9, 1)) * (1, 0)
    assert total_limit(moved) == pytest.approx(total_limit(GRID))


def test_staggered_and_circular_layouts_are_warned_of():
    angles = np.arange(8) * np.pi / 4
    circle = 3 * np.column_stack([np.cos(angles), np.sin(angles)])
    staggered = [(-3, -3), (-3, 3), (0, 0), (3, -3), (3, 3)]
    for at, expected in ((GRID, False), (circle, True), (staggered, True)):
        warnings = pf.Modal(1).solve(pier(at)).warnings
        assert any("rows and columns" in each for each in warnings) == expected


def test_pushover_refuses_to_push_with_ground_movement():
    model = pier()
    model.add(pf.GroundMovement(depths=[0, 10], horizontal=[(0.3, 0), (0, 0)], case="spread"))
    with pytest.raises(pf.InputError, match="'spread' moves the ground"):
        pf.Pushover(0.05, case="spread").solve(model)


def test_a_stalled_pushover_keeps_its_yield_point():
    model = pier([(-3, 0), (0, 0), (3, 0)])
    with pytest.raises(pf.CapacityError, match="yields at") as stalled:
        pf.Pushover(0.6, steps=15).solve(model)
    shorter = pf.Pushover(0.3, steps=15).solve(model).foundation_yield
    kept = stalled.value.result
    assert kept.foundation_yield["force"] == pytest.approx(shorter["force"], rel=0.01)
    assert kept.inputs


def test_a_mean_may_not_flatten_a_list():
    model = pier()
    model.add(pf.PointLoad((0, 0), horizontal=(100, 0)))
    for target in ("analysis.motion.acceleration", "loads.0.horizontal", "piles.at"):
        with pytest.raises(pf.InputError, match=f"mean: would set all .* '{target}'"):
            sample(model, pf.Newmark(MOTION), pf.RandomVariable(target, mean=1.0, cov=0.1))
    piles = pf.Piles(GRID, diameter=1.2, length=np.linspace(13, 15, 9), young=25e6)
    variable = pf.RandomVariable("piles.length", mean=20, cov=0.0)
    study = pf.Stochastic(Echo(), [variable], {"one": lambda model: 1.0}, workers=1)
    drawn = study.rerun(pf.Model(GROUND).replace(components=(piles,)), 0)
    assert drawn.components[0].length == pytest.approx([20] * 9)


def test_motions_by_depth_can_be_random():
    solver = pf.Newmark({0: MOTION, 2.5: MOTION}, damping=0.05)

    def peaks(path):
        variable = pf.RandomVariable(f"analysis.motion.{path}", cov=0.3)
        inputs = pf.Stochastic(solver, [variable])._inputs(pier())
        motions = inputs.realise(inputs.draws(np.ones(1)))[1].motion
        return [each.peak > 1.1 * MOTION.peak for each in motions.values()]

    assert peaks("acceleration") == [True, True]
    assert peaks("0.acceleration") == [True, False]
    assert peaks("2.5.acceleration") == [False, True]
    with pytest.raises(pf.InputError, match=r"0, 2\.5"):
        peaks("3.acceleration")


def test_a_part_with_a_mass_can_be_scaled():
    solver = pf.Pushover(0.3, steps=5, elastic_parts=())
    variable = pf.RandomVariable("parts.pier.limit", mean=0.5, cov=0.0)
    weak = sample(pier(), solver, variable).summary["end"]["force"]
    assert weak < 0.7 * solver.solve(pier()).summary["end"]["force"]


def test_a_failed_sample_keeps_its_warning():
    reach = pf.Pushover(0.3, steps=5).solve(pier()).foundation_yield["displacement"]
    variables = [pf.RandomVariable("analysis.displacement", cov=0.3)]
    study = pf.Stochastic(
        pf.Pushover(1.05 * reach, steps=3), variables, ["foundation_yield.force"], samples=6
    )
    assert "push it further" in str(study.replace(workers=1).solve(pier()).failed_samples)


def test_the_half_space_below_a_field_keeps_its_mean():
    model = pf.Model(pf.Ground([pf.Layer(young=2e4)]))
    variable = pf.RandomVariable("ground.layers.young", cov=0.6, correlation_length=2, depth=10)
    inputs = pf.Stochastic(Echo(), [variable])._inputs(model)
    scores = np.random.default_rng(0).normal(size=(4000, inputs.size))
    deepest = np.array([inputs.draws(each)[0][-1] for each in scores])
    assert deepest.mean() == pytest.approx(1, abs=0.02)
    assert deepest.std() < 0.4
