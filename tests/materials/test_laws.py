import numpy as np
import pytest

import pilefem as pf


def follow(law, path):
    state, forces = law.initial_state(1), []
    for strain in path:
        force, _, state = law.respond(np.array([strain], float), state)
        forces.append(force[0])
    return np.array(forces)


LAWS = {
    "plastic": pf.ElasticPlastic(2, 1, 0.4),
    "hardening": pf.ElasticPlastic(2, 1, hardening=0.1),
    "no tension": pf.ElasticPlastic(2, np.inf, 0),
    "hyperbolic": pf.Hyperbolic(2, 1, 0.4),
    "hyperbolic without tension": pf.Hyperbolic(2, 1, 0),
    "takeda": pf.Takeda(2, 1, hardening=0.05),
    "peak oriented": pf.Takeda(2, 1, inner_loops=False),
    "trilinear": pf.Takeda(2, 1, 0.02, 0.5, cracking_force=0.3, uncracked_stiffness=7),
}


def test_elastic_plastic_has_unequal_limits():
    assert follow(LAWS["plastic"], [0.25, 2, 1.75, 0, 0.3]) == pytest.approx(
        [0.5, 1, 0.5, -0.4, 0.2]
    )
    assert follow(LAWS["hardening"], [1.5, 0.5, -0.5]) == pytest.approx([1.2, -0.8, -1.0])


def test_hyperbolic_unloads_elastically_and_resumes_its_curve():
    forces = follow(LAWS["hyperbolic"], [0.5, 0.4, 1.5, 1.125 - 0.2])
    assert forces == pytest.approx([0.5, 0.3, 0.75, -0.2])


def test_infinite_limits_are_linear():
    for law in (pf.ElasticPlastic(3), pf.Hyperbolic(3), pf.Takeda(3, np.inf)):
        assert follow(law, [5, -7, 1]) == pytest.approx([15, -21, 3])


def test_takeda_outer_loop():
    # Ductility 4 with exponent 1/2 unloads at 1/2, reaches zero at 2 and aims at (−1, −1).
    forces = follow(pf.Takeda(1, 1, unloading_exponent=0.5), [4, 3, 3.5, 2, 0.5, -1, -4, 1])
    assert forces == pytest.approx([1, 0.5, 0.75, 0, -0.5, -1, -1, 0.5])


def test_takeda_inner_loop_aims_at_the_last_turning_point():
    # From the turn at (1, 0.5): zero at 0, out to (−2, −0.5), zero at −1, then back.
    path = [4, -4, 1, -2, 0, 1, 2.5]
    inner = follow(pf.Takeda(1, 1, unloading_exponent=0.5), path)
    assert inner[3:] == pytest.approx([-0.5, 0.25, 0.5, 0.75])
    outer = follow(pf.Takeda(1, 1, unloading_exponent=0.5, inner_loops=False), path)
    assert outer[3:] == pytest.approx([-0.5, 0.2, 0.4, 0.7])


def test_trilinear_takeda_unloads_toward_the_opposite_crack():
    law = pf.Takeda(1, 3, cracking_force=1, uncracked_stiffness=5)
    assert follow(law, [0.1, 1.6, 0.7, -0.2, -3]) == pytest.approx([0.5, 2, 0.5, -1, -3])


@pytest.mark.parametrize("name", LAWS)
def test_random_paths(name):
    """Forces do not depend on the step, tangents are slopes, and no cycle gives out energy."""
    law, count = LAWS[name], 300
    random = np.random.default_rng(1)
    turns = random.normal(size=(40, count)) * np.hanning(42)[1:-1, None] * random.random(count) * 3
    coarse = fine = law.initial_state(count)
    last, last_force, work, quadrature_error = np.zeros((4, count))
    for turn in turns:
        force, tangent, moved = law.respond(turn, coarse)
        assert (law.respond(turn + 1e-8, coarse)[0] - force) / 1e-8 == pytest.approx(
            tangent, abs=1e-5
        )
        for strain in np.linspace(last, turn, 21)[1:]:
            stepped, _, fine = law.respond(strain, fine)
            work += (stepped + last_force) / 2 * (turn - last) / 20
            last_force = stepped
        assert stepped == pytest.approx(force, abs=1e-9)
        quadrature_error += 2 * ((turn - last) / 20) ** 2 / 8  # the trapezoid across a kink
        assert (work > -quadrature_error).all()
        coarse, last = moved, turn


def test_parameters_per_point_and_scaling():
    law = pf.ElasticPlastic([1, 2], [1, np.inf]).scaled("limit", [0.5, 0.5])
    assert law.respond(np.array([3.0, 3.0]), law.initial_state(2))[0] == pytest.approx([0.5, 6])
    with pytest.raises(pf.InputError, match="2 values for 3"):
        law.respond(np.zeros(3), law.initial_state(3))


@pytest.mark.parametrize(
    ("make", "key"),
    [
        (lambda: pf.ElasticPlastic(0), "stiffness"),
        (lambda: pf.ElasticPlastic(np.inf), "stiffness"),
        (lambda: pf.ElasticPlastic(1, 1, -1), "negative_limit"),
        (lambda: pf.Hyperbolic(1, np.nan), "limit"),
        (lambda: pf.Hyperbolic("1"), "stiffness"),
        (lambda: pf.Takeda(1, 1, hardening=5), "hardening"),
        (lambda: pf.Takeda(1, 1, cracking_force=0.3), "uncracked_stiffness"),
    ],
)
def test_bad_parameters(make, key):
    with pytest.raises(pf.InputError, match=key):
        make()
