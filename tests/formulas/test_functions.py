"""The quick methods against limits and independent forms of the same equations."""

import mpmath
import numpy as np
import pytest

import pilefem as pf
from pilefem import formulas

UNIFORM = pf.Ground([pf.Layer(young=10e3, poisson=0.3)])
ON_ROCK = pf.Ground([pf.Layer(thickness=25, young=10e3)], base="rock")
RAFT = {"pressure": 20, "size": (30, 20), "count": 6, "diameter": 1, "length": 25, "young": 25e6}
GROUP = {"count": (3, 3), "spacing": 1.5, "diameter": 0.6, "length": 20, "young": 25e6}


@pytest.mark.parametrize("wall", [0.1, 0.0528, 0.0527, 1e-2, 1e-4, 1e-8, 1e-14])
def test_open_tip_ratio_keeps_its_digits_for_thin_walls(wall):
    with mpmath.workdps(80):
        k = 1 - 2 * mpmath.mpf(wall)
        bracket = 1 + k**3 - (1 + k**2) * mpmath.ellipe(k**2) + (1 - k**2) * mpmath.ellipk(k**2)
        exact = float((1 - k**2) ** 2 / bracket)
    assert formulas.open_tip_ratio(1, wall) == pytest.approx(exact, rel=1e-12)


def test_a_ring_without_a_hole_is_a_disc():
    with pytest.warns(pf.ModelWarning, match="wall_thickness / diameter"):
        assert formulas.open_tip_ratio(1, 0.5) == pytest.approx(1)


def test_closed_tip_is_the_mean_settlement_of_a_loaded_disc():
    assert formulas.tip_compliance(2, 1e4, 0.5) == pytest.approx(0.5404 * 0.75 / 1e4, rel=1e-4)


def test_pipe_limits():
    pile = (1, 0.01, [0, 20, 3000], 2e8, 3e4, 0.3)
    ratios = formulas.open_pile_ratio(*pile)
    assert ratios[0] == pytest.approx(formulas.open_tip_ratio(1, 0.01))
    assert ratios[0] < ratios[1] < ratios[2] == pytest.approx(1)
    column = formulas.pipe_pile_settlement(1, *pile, shaft_modulus=0, tip="closed")
    assert column[1] - column[0] == pytest.approx(20 / (2e8 * np.pi * 0.01 * 0.99))


def test_rectangle_on_the_surface_has_schleichers_factors():
    found = formulas.rectangle_settlement(1, (1, 1), 0, 1, 0, at=[(0, 0), (0.5, 0.5), (0.5, 0)])
    np.testing.assert_allclose(found, [1.1222, 0.5611, 0.7659], atol=5e-5)


def test_layers_of_one_soil_add_up_to_the_half_space():
    split = pf.Ground([UNIFORM.layers[0].replace(thickness=h) for h in (10, 20, 7, None)])
    found = formulas.simplified_settlement(split, **RAFT, at=(9, 4), stress_spread=1)
    direct = formulas.rectangle_settlement(20, (30, 20), 25, 10e3, 0.3, at=(9, 4))
    assert found.group_increment == pytest.approx(direct, rel=1e-5)
    whole = formulas.simplified_settlement(UNIFORM, **RAFT)
    assert formulas.simplified_settlement(split, **RAFT).total == pytest.approx(whole.total)


def test_a_wide_load_on_a_thin_layer_gives_the_surface_strain_of_a_half_space():
    ground = pf.Ground([pf.Layer(thickness=1.001, young=1e4, poisson=0.3)], base="rock")
    found = formulas.simplified_settlement(
        ground, 100, (1e4, 1e4), 1, 0.1, 0.001, 25e6, share=0, stress_spread=1
    )
    assert found.total == pytest.approx(100 * (1 + 0.3) * (1 - 0.6) / 1e4, rel=2e-3)


def test_spreading_keeps_the_load():
    far = {"at": (5000, 0), **RAFT}
    found = formulas.simplified_settlement(UNIFORM, **far, stress_spread=[1, 0.3]).total
    np.testing.assert_allclose(found, 20 * 600 * 0.91 / (np.pi * 10e3 * 5000), rtol=0.01)


def test_the_single_pile_is_the_load_transfer_model():
    graded = pf.Layer(thickness=12, young=4e3, young_gradient=900)
    ground = pf.Ground([graded, pf.Layer(thickness=13, young=20e3), pf.Layer(young=35e3)])
    found = formulas.simplified_settlement(ground, **RAFT, share=0.5)
    model = pf.Model(ground, ground_model=pf.LoadTransfer())
    model.add(pf.Piles([(0, 0)], diameter=1, length=25, young=25e6))
    model.add(pf.PointLoad((0, 0), vertical=0.5 * 20 * 100))
    assert found.single_pile == pytest.approx(pf.Static().solve(model).settlement.max(), rel=3e-3)


def test_single_pile_against_the_published_form():
    shear, poisson, rho, xi, slender = 1e4, 0.3, 0.7, 0.25, 50
    ratio = 25e6 / shear
    zeta = np.log((0.25 + xi * (2.5 * rho * (1 - poisson) - 0.25)) * slender)
    decay = np.sqrt(2 / (zeta * ratio)) * slender
    base, shaft = 4 / ((1 - poisson) * xi), np.tanh(decay) / decay * slender
    wanted = (base + 2 * np.pi * rho / zeta * shaft) / (1 + base * shaft / (np.pi * ratio))
    found = formulas.single_pile_stiffness(
        0.8, 20, 25e6, 26e3, poisson, homogeneity=rho, base_young=104e3
    )
    assert found == pytest.approx(wanted * shear * 0.4)


def test_piled_raft_solves_randolphs_two_equations():
    piles, raft, factor = 5e5, 3e5, 0.7
    loads = np.linalg.solve([[1 / piles, factor / piles], [factor / piles, 1 / raft]], [1, 1])
    found = formulas.piled_raft_stiffness(piles, raft, factor)
    assert found == pytest.approx((loads.sum(), loads[0] / loads.sum()))


def test_sway_is_the_papers_equation():
    ground = pf.Ground([pf.Layer(shear_wave_velocity=100, velocity_gradient=5, density=1.5)])
    sway = formulas.group_sway(ground, **GROUP, active_length_factor=3)
    growth = 1 + 0.05 * sway.active_length
    modulus = 1.5e4 * (growth**3 - 1) / (3 * (growth - 1))
    length, radius = (9 * 25e6 * np.pi / 64 * 0.6**4 / modulus) ** 0.25, 3.6 / np.sqrt(np.pi)
    a = 2 * np.pi * 4 * radius / np.sqrt(modulus / 1.5)
    bracket = 1.058 * (2 * np.pi * radius / length + np.pi / 2 + 2j * np.pi * a)
    wanted = modulus * length * (bracket - 1.157 * np.pi / 4 * a**2)
    assert sway.active_length == pytest.approx(3 * length, rel=1e-4)
    assert sway.stiffness(4) == pytest.approx(wanted, rel=1e-4)


def test_arrays_give_what_single_calls_do():
    ground = pf.Ground([pf.Layer(thickness=22, young=8e3, young_gradient=300), pf.Layer(young=3e4)])
    lengths = np.array([[15.0], [30.0]])
    many = formulas.simplified_settlement(
        ground, **{**RAFT, "length": lengths}, at=[(0, 0), (5, 8)]
    )
    one = formulas.simplified_settlement(ground, **{**RAFT, "length": 15}, at=(5, 8))
    assert many.total.shape == (2, 2)
    assert many.total[0, 1] == pytest.approx(one.total)
    springs = formulas.group_sway(ground, **{**GROUP, "count": [(2, 2), (3, 3)]}).spring
    assert springs[1] == pytest.approx(formulas.group_sway(ground, **GROUP).spring)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: formulas.pile_load_share(0.5, 25, 1e4, 9), "spacing_ratio"),
        (lambda: formulas.pile_load_share(10, np.nan, 1e4, 9), "slenderness"),
        (lambda: formulas.pile_load_share(10, 25, 1, 9), "stiffness_ratio"),
        (lambda: formulas.pile_load_share(10, 25, 1e4, 2.5), "count"),
        (lambda: formulas.pile_load_share([5, 6], [20, 21, 22], 1e4, 9), "shapes"),
        (lambda: formulas.open_tip_ratio(1, 12), "wall_thickness"),
        (lambda: formulas.open_tip_ratio(1, None), "wall_thickness"),
        (lambda: formulas.open_tip_ratio("1", 0.01), "diameter"),
        (lambda: formulas.tip_compliance(1, 1e4, 0.6), "soil_poisson"),
        (lambda: formulas.rectangle_settlement(1, 5, 0, 1, 0), "size"),
        (lambda: formulas.simplified_settlement(UNIFORM, **RAFT, share=50), "share"),
        (lambda: formulas.simplified_settlement(None, **RAFT), "ground"),
        (lambda: formulas.group_sway(UNIFORM, **{**GROUP, "spacing": 0.5}), "spacing"),
        (lambda: formulas.piled_raft_stiffness(1e5, 2e5), "raft_stiffness"),
    ],
)
def test_meaningless_input_is_refused_by_name(call, name):
    with pytest.raises(pf.InputError, match=name):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: formulas.pile_load_share([10, 3], 25, 1e4, 9), "spacing_ratio = 3"),
        (lambda: formulas.simplified_settlement(UNIFORM, **{**RAFT, "length": 60}), "slenderness"),
        (lambda: formulas.group_sway(UNIFORM, **{**GROUP, "length": 4}), "long piles"),
        (lambda: formulas.simplified_settlement(ON_ROCK, **RAFT), "friction piles"),
        (lambda: formulas.group_sway(UNIFORM, **GROUP).stiffness(50), "ω·R0/Vs"),
        (lambda: formulas.single_pile_stiffness(1, 3, 25e6, 1e4, 0.3), "length / diameter"),
    ],
)
def test_use_outside_the_range_is_warned_of(call, words):
    with pytest.warns(pf.ModelWarning, match=words):
        call()
