import pickle

import numpy as np
import pytest
from scipy import signal

import pilefem as pf

SUDDEN = [pf.LoadHistory("default", [0], [1])]


def chain(*elements, nodes=1, load=None):
    model = pf.Model()
    model.add_nodes([[0, 0, height] for height in range(nodes)])
    for element in elements:
        model.add(element)
    if load is not None:
        model.add(pf.NodeLoad(load[0], horizontal=(load[1], 0)))
    return model


def mass(node=0, value=1.0):
    return pf.PointMass([[node]], value, dofs=["ux"])


def pulse(peak=8.0, steps=300):
    time = 0.01 * np.arange(steps + 1)
    return pf.Motion(peak * np.sin(7 * time) * np.sin(np.pi * time / time[-1]), 0.01)


def along(result, node, name="relative_displacement"):
    return result.history(node, name)[:, 0]


def test_undamped_vibration_keeps_its_energy():
    model = chain(pf.Spring([[0]], 400.0), mass(), load=(0, 400))
    result = pf.Newmark(loads=SUDDEN, time_step=0.05, duration=500).solve(model)
    energy = 200 * (along(result, 0) - 1) ** 2 + along(result, 0, "relative_velocity") ** 2 / 2
    assert energy == pytest.approx(200, rel=1e-5)
    assert np.ptp(energy[1:]) < 1e-8


@pytest.mark.parametrize(
    ("keys", "order"),
    [
        ({"beta": 1 / 6}, 2),
        ({"beta": 0}, 2),
        ({"alpha": -0.2}, 2),
        ({"gamma": 0.7, "beta": 0.4}, 1),
    ],
)
@pytest.mark.filterwarnings("ignore:the energy balance")
def test_other_schemes_converge_at_their_order(keys, order):
    model, errors = chain(pf.Spring([[0]], 25.0), pf.Dashpot([[0]], 6.0), mass(), load=(0, 25)), []
    for step in (0.004, 0.002):
        result = pf.Newmark(loads=SUDDEN, time_step=step, duration=2, **keys).solve(model)
        t = result.times
        exact = 1 - np.exp(-3 * t) * (np.cos(4 * t) + 0.75 * np.sin(4 * t))
        errors.append(np.abs(along(result, 0) - exact).max())
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.03)


def test_hht_damps_what_the_step_cannot_resolve():
    model = chain(pf.Spring([[0]], 1e10), mass(), load=(0, 1e10))
    solver = pf.Newmark(loads=SUDDEN, time_step=0.1, duration=8, alpha=-0.1)
    swing = np.abs(along(solver.solve(model), 0) - 1)
    # At infinite frequency the spectral radius is (1 + α)/(1 − α); it is a double root.
    assert swing[80] / swing[79] == pytest.approx(0.9 / 1.1 * 80 / 79, rel=2e-3)


def test_an_unstable_step_is_refused():
    model = chain(pf.Spring([[0]], 100.0), mass(), load=(0, 1))
    with pytest.raises(pf.InputError, match="unstable"):
        pf.Newmark(loads=SUDDEN, time_step=0.201, duration=1, beta=0).solve(model)
    with pytest.warns(pf.ModelWarning, match="energy balance"):
        pf.Newmark(loads=SUDDEN, time_step=0.199, duration=1, beta=0).solve(model)


def test_a_massless_node_follows_a_sudden_load_at_once():
    model = chain(pf.Spring([[0]], 30.0), pf.Spring([[0, 1]], 10.0), mass(1), nodes=2, load=(0, 4))
    result = pf.Newmark(loads=SUDDEN, time_step=0.002, duration=2).solve(model)
    wave = np.cos(7.5**0.5 * result.times)
    assert along(result, 1) == pytest.approx((1 - wave) / 7.5, abs=1e-5)
    assert along(result, 0) == pytest.approx(0.1 + along(result, 1) / 4, abs=1e-9)
    assert along(result, 0, "relative_acceleration") == pytest.approx(wave / 4, abs=1e-4)


def test_a_damped_massless_node_starts_to_creep():
    model = chain(pf.Spring([[0]], 6.0), pf.Dashpot([[0]], 2.0), load=(0, 6))
    result = pf.Newmark(loads=SUDDEN, time_step=0.002, duration=1).solve(model)
    decay = np.exp(-3 * result.times)
    assert along(result, 0) == pytest.approx(1 - decay, abs=1e-5)
    assert along(result, 0, "relative_velocity") == pytest.approx(3 * decay, abs=1e-4)
    assert along(result, 0, "relative_acceleration") == pytest.approx(-9 * decay, rel=2e-3)


def test_the_static_state_stays_at_rest():
    law = pf.ElasticPlastic(100, 5, hardening=0.1)
    model = chain(pf.Spring([[0]], law), mass(), load=(0, 6))
    result = pf.Newmark(pf.Motion(np.zeros(50), 0.01)).solve(model)
    assert along(result, 0) == pytest.approx(0.15, rel=1e-9)
    assert result.peaks["springs_ductility"] == pytest.approx(3)


def test_rayleigh_damping_gives_the_response_spectrum():
    motion = pulse().resampled(0.002)
    result = pf.Newmark(motion, damping=0.05).solve(chain(pf.Spring([[0]], 40.0), mass()))
    spectral = motion.response_spectrum(2 * np.pi / 40**0.5) / 40
    assert result.peaks["node_0_relative_displacement"] == pytest.approx(spectral, rel=1e-3)
    assert along(result, 0, "absolute_displacement") == pytest.approx(
        along(result, 0) + motion.displacement
    )


def test_supports_at_two_depths_against_a_state_space_solution():
    model, time = pf.Model(), 0.001 * np.arange(2001)
    body, upper, lower = model.add_nodes([[0, 0, 1], [0, 0, -2], [0, 0, -10]])
    model.add(pf.Support([upper, lower]))
    model.add(pf.Spring([[upper, body]], 30.0, part="upper"))
    model.add(pf.Spring([[lower, body]], 20.0, part="lower"))
    model.add(mass(body))
    top, base = pf.Motion(np.sin(9 * time), 0.001), pf.Motion(np.sin(4 * time), 0.001)
    solver = pf.Newmark({0: top, 8: base}, damping={"upper": 0.1}, damping_frequencies=(1, 3))
    result = solver.solve(model)
    near = pf.Motion(0.75 * top.acceleration + 0.25 * base.acceleration, 0.001)
    viscous = 30 * 0.2 / (8 * np.pi)
    force = 30 * near.displacement + viscous * near.velocity + 20 * base.displacement
    exact = signal.lsim(([1], [1, viscous, 50]), force, time)[1]
    assert along(result, body, "absolute_displacement") == pytest.approx(exact, abs=1e-5)
    assert result.choices["reference_depth"] == 10


def test_nonlinear_energy_closes_when_summed_from_the_histories():
    model = chain(pf.Spring([[0]], pf.Takeda(60, 3, 0.05)), pf.Dashpot([[0]], 0.3), mass())
    motion = pulse()
    result = pf.Newmark(motion).solve(model)
    speed, (stretch, force) = along(result, 0, "relative_velocity"), result.loop("springs")
    supplied = -np.trapezoid(motion.acceleration * speed, result.times)
    spent = np.trapezoid(force, stretch) + np.trapezoid(0.3 * speed**2, result.times)
    assert result.peaks["springs_ductility"] > 3
    assert spent + speed[-1] ** 2 / 2 == pytest.approx(supplied, rel=0.01)
    assert result.tables["energy"]["input"][-1] == pytest.approx(supplied, rel=0.01)
    assert result.energy_error < 1e-8


class OwnLaw(pf.Law):
    def initial_state(self, count):
        return np.zeros((count, 1))

    def respond(self, strain, state):
        trial = 60 * (strain - state[:, 0])
        force = np.clip(trial, -3, 3)
        return force, 60.0 * (force == trial), (strain - force / 60)[:, None]


class OwnElement(pf.Element):
    dofs = ("ux",)

    def initial_state(self, points):
        return OwnLaw().initial_state(len(self))

    def respond(self, points, displacement, state):
        force, tangent, state = OwnLaw().respond(displacement @ [-1, 1], state)
        return np.outer(force, [-1, 1]), tangent[:, None, None] * [[1, -1], [-1, 1]], state

    def outputs(self, points, displacement, state):
        return {"slip": pf.Quantity(state[:, 0], "m")}


def test_users_laws_and_elements_match_the_compiled_ones():
    ends, results = [[0, 1], [1, 2]], []
    for links in (
        pf.Spring(ends, pf.ElasticPlastic(60, 3)),
        pf.Spring(ends, OwnLaw()),
        OwnElement(ends),
    ):
        model = chain(links, mass(1), mass(2), nodes=3, load=(2, 1))
        model.add(pf.Support([0]))
        results.append(pf.Newmark(pulse(), damping=0.03).solve(model))
    assert results[0].peaks["springs_ductility"] > 2
    for other in results[1:]:
        assert along(other, 2) == pytest.approx(along(results[0], 2), abs=1e-8)
    slip = results[0].peaks["springs_ductility"] * 0.05 - 0.05
    assert results[2].peaks["structure_slip"] == pytest.approx(slip)


def test_stiff_massless_friction_converges():
    links = pf.Spring([[0, 1], [1, 2]], pf.ElasticPlastic([1e6, 1e7], [2, 2.5]))
    model = chain(links, mass(2), nodes=3)
    model.add(pf.Support([0]))
    result = pf.Newmark(pulse()).solve(model)
    assert result.peaks["node_2_absolute_acceleration"] == pytest.approx(2)
    # The node between has no mass, yet its rates must not ring.
    assert (
        np.abs(along(result, 1, "relative_velocity")).max()
        < 1.01 * np.abs(along(result, 2, "relative_velocity")).max()
    )
    assert result.peaks["node_1_absolute_acceleration"] == pytest.approx(2, rel=0.5)


class Shy(pf.Law):
    """Linear, but with no answer for a long stride."""

    def initial_state(self, count):
        return np.zeros((count, 1))

    def respond(self, strain, state):
        force = np.where(np.abs(strain - state[:, 0]) < 0.004, 60 * strain, np.nan)
        return force, np.full(len(strain), 60.0), strain[:, None]


def test_steps_are_cut_until_they_converge():
    motion = pulse(3, 100)
    cut = pf.Newmark(motion).solve(chain(pf.Spring([[0]], Shy()), mass()))
    whole = pf.Newmark(motion).solve(chain(pf.Spring([[0]], 60.0), mass()))
    assert cut.summary["cut_steps"] > 10
    assert along(cut, 0) == pytest.approx(along(whole, 0), abs=0.005 * along(whole, 0).max())


def test_a_load_beyond_capacity_fails_with_its_place_in_time():
    model = chain(pf.Spring([[0]], pf.ElasticPlastic(100, 5)), load=(0, 10))
    ramp = pf.LoadHistory("default", [0, 1], [0, 1])
    with pytest.raises(pf.AnalysisError, match=r"t = 0\.4999"):
        pf.Newmark(loads=[ramp], time_step=0.03).solve(model)
    with pytest.raises(pf.AnalysisError, match=r"fails under 50\.0% of its static loads"):
        model.add(mass())
        pf.Newmark(pulse()).solve(model)


@pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")
def test_a_slow_load_on_a_flexible_piled_raft_gives_the_static_result():
    ground = pf.Ground([pf.Layer(young=3e4)])
    model = pf.Model(ground, ground_model=pf.LoadTransfer(), mesh=pf.Mesh(raft_size=1))
    model.add(pf.Raft(size=(8, 8), thickness=0.8, young=3e7, density=2.5))
    model.add(pf.Piles(pf.grid((2, 2), 5), diameter=0.6, length=10, young=3e7, rake=[0, 0, 10, 10]))
    model.add(pf.PointLoad((1, 0), vertical=900, horizontal=(300, 100), diameter=1))
    ramp = pf.LoadHistory("default", np.linspace(0, 40, 41), np.hanning(81)[:41])
    result = pf.Newmark(loads=[ramp], time_step=1).solve(model)
    static = pf.Static().solve(model)
    assert result.summary["unknowns"] > 600
    assert result.scene.fields["displacement"].values == pytest.approx(
        static.scene.fields["displacement"].values, abs=1e-7
    )
    for peak, name in (("max_axial", "axial"), ("moment_y", "moment_y"), ("shear_x", "shear_x")):
        assert result.tables["piles"][peak][:2] == pytest.approx(
            np.abs(static.tables["piles"][name][:2]), rel=1e-3
        )


def test_what_is_stored_is_the_users_choice(tmp_path):
    ends = np.column_stack([np.arange(30), np.arange(1, 31)])
    masses = pf.PointMass(ends[:, 1:], 1.0, dofs=["ux"])
    model = chain(pf.Spring(ends, pf.ElasticPlastic(4e4, 60)), masses, nodes=31)
    model.add(pf.Support([0]))
    solver = pickle.loads(pickle.dumps(pf.Newmark(pulse(), nodes=[30], frames=4)))
    some, everything = solver.solve(model), solver.replace(store="all").solve(model)
    brief = solver.replace(store="peaks", frames=0).solve(model)
    assert brief.summary == some.summary == everything.summary
    assert not brief.tables and not brief.arrays
    with pytest.raises(pf.InputError, match="not stored"):
        some.history(12, "rotation")
    assert some.scene.frames["displacement"].values[:, 12, 0] == pytest.approx(
        along(everything, 12)[::100]
    )
    assert (
        some.tables["springs_extremes"]["max_force"][20] == everything.loop("springs", 20)[1].max()
    )
    pf.save_result(some, tmp_path / "result.npz")
    assert along(pf.load_result(tmp_path / "result.npz"), "node_30") == pytest.approx(
        along(some, 30)
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"motion": None}, "motion: is missing"),
        ({"damping": 5}, "0.05 for 5%"),
        ({"damping": {"spring": 0.02}}, "did you mean 'springs'"),
        ({"gamma": 0.4}, "gamma"),
        ({"duration": 1e7}, "points"),
        ({"nodes": [7]}, "node 7"),
        ({"static_cases": ["dead"]}, "no load case 'dead'"),
        ({"site_response": pf.SiteResponse()}, "needs a ground"),
        ({"direction": "y"}, "along y"),
    ],
)
def test_bad_input(keys, words):
    with pytest.raises(pf.InputError, match=words):
        pf.Newmark(**{"motion": pulse(), **keys}).solve(chain(pf.Spring([[0]], 1.0), mass()))


def test_a_mechanism_is_named():
    with pytest.raises(pf.InputError, match="nothing resists ux of node"):
        pf.Newmark(pulse()).solve(chain(mass(), pf.Spring([[1, 2]], 1.0), nodes=3))


@pytest.mark.parametrize("law", [pf.ElasticPlastic(9e3), pf.Takeda(9e3, 1e6)])
def test_a_beams_peak_moment_is_that_at_its_end(law):
    column = pf.NonlinearBeam([[0, 1]], law, 1e6, 1e4)
    model = chain(column, mass(1, 50), nodes=2)
    model.add(pf.Support([0]))
    peaks = pf.Newmark(pulse()).solve(model).peaks
    assert peaks["beams_moment"] == pytest.approx(50 * peaks["node_1_absolute_acceleration"])
