import pickle

import numpy as np
import pytest
from scipy import linalg, special

import pilefem as pf
from pilefem.ground.greens import column
from pilefem.ground.greens.base import DEVIATION, MEAN, RZ, ZR, ZZ

BANDS = np.array([[0, 0], [0, 0.02], [0.02, 3], [3, 3], [6, 8], [1, 7], [8, 8], [7, 7 + 1e-7]])
RADII = np.geomspace(1e-5, 60, 25)


def layer(velocity, thickness=None, **keys):
    return pf.Layer(shear_wave_velocity=velocity, thickness=thickness, **keys)


def table(layers, frequency=0.0, base="half-space", bands=BANDS, radii=RADII):
    return pf.Layered(pf.Ground(layers, base=base)).tabulate(bands, radii, frequency)


def difference(ours, reference):
    return (abs(ours - reference).max(axis=-1) / abs(reference).max(axis=-1)).max()


@pytest.mark.parametrize("poisson", [0.0, 0.3, 0.5])
def test_equal_layers_reproduce_mindlin(poisson):
    layers = [pf.Layer(young=2e4, poisson=poisson, thickness=each) for each in (3, 0.01, 9, None)]
    assert difference(table(layers), pf.Mindlin(2e4, poisson).tabulate(BANDS, RADII)) < 1e-5


def test_displacement_reproduces_mindlin_also_straight_below_the_source():
    receivers, sources = -np.random.default_rng(1).uniform(0, 9, (2, 15, 3))
    receivers[0, :2] = sources[0, :2]
    function = pickle.loads(pickle.dumps(pf.Layered(pf.Ground([pf.Layer(young=2e4)]))))
    expected = pf.Mindlin(2e4, 0.3).displacement(receivers, sources)
    ours = function.displacement(receivers, sources)
    np.testing.assert_allclose(ours, expected, atol=1e-6 * expected.max())


@pytest.mark.parametrize("frequency", [0.0, 7.0])
def test_splitting_a_layer_changes_nothing(frequency):
    whole = table([layer(200, 3), layer(90, 6), layer(300)], frequency)
    split = table([layer(200, 3), layer(90, 2), layer(90.000001, 4), layer(300)], frequency)
    assert difference(split, whole) < 1e-5


@pytest.mark.parametrize("poisson", [0.3, 0.5])
def test_the_harmonic_solution_tends_to_the_static_one(poisson):
    layers = [layer(200, 3), layer(90, 6, poisson=poisson), layer(300, poisson=poisson)]
    static = table(layers)
    errors = [difference(table(layers, frequency), static) for frequency in (1e-3, 1e-4)]
    assert errors[1] < 1e-3
    assert errors[0] / errors[1] == pytest.approx(10, rel=0.05)


def test_damping_multiplies_the_modulus_but_not_at_rest():
    damped, static = [layer(150, 9, damping=0.1)], table([layer(150, 9)], base="rock")
    np.testing.assert_array_equal(table(damped, base="rock"), static)
    slow = table(damped, 1e-4, "rock") * (1 + 0.2j)
    assert difference(slow[:, :, :-1], static[:, :, :-1]) < 1e-4


def test_reciprocity_is_exact():
    ours = table([layer(200, 3), layer(90)], 5.0)
    swapped = ours.swapaxes(0, 1)
    even = [ZZ, MEAN, DEVIATION]
    np.testing.assert_array_equal(ours[..., even], swapped[..., even])
    np.testing.assert_array_equal(ours[..., RZ], -swapped[..., ZR])


def propagated(layers, k, omega):
    """Flexibility between the top of the last layer and the surface of ground on rock.

    The state (U, W, τ, σ, V, τ) is carried up from the rock by matrix exponentials.
    """
    states = [np.eye(6)[:, [2, 3, 5]]]
    for each in reversed(layers):
        g = each.shear_modulus() * (1 + 2j * each.damping * (omega > 0)) / 1e4
        inertia, nu = each.density * omega**2 / 1e4, each.poisson
        system = np.zeros((len(k), 6, 6), complex)
        system[:, 0, 1], system[:, 3, 2] = k, -k
        system[:, 1, 0], system[:, 2, 3] = -k * nu / (1 - nu), k * nu / (1 - nu)
        system[:, 0, 2] = system[:, 4, 5] = 1 / g
        system[:, 1, 3] = (1 - 2 * nu) / (2 * g * (1 - nu))
        system[:, 2, 0] = 2 * g * k**2 / (1 - nu) - inertia
        system[:, 3, 1], system[:, 5, 4] = -inertia, g * k**2 - inertia
        states.append(linalg.expm(-system * each.thickness) @ states[-1])
    return -states[1][:, [0, 1, 4]] @ np.linalg.inv(states[-1][:, [2, 3, 5]]) / 1e4


# At 5.5 Hz this ground carries a backward wave, whose pole lies above the real axis.
@pytest.mark.parametrize("frequency", [0.0, 5.5, 9.0])
def test_layers_on_rock_against_propagator_matrices(frequency):
    layers = [layer(110, 9, poisson=0.5, damping=0.03), layer(160, 2, damping=0.03)]
    k = np.linspace(0, 2.2, 1101)
    flexibility = (
        propagated(layers, k, 2 * np.pi * frequency) * (k * k[1] / 2 / np.pi)[:, None, None]
    )
    (uu, uw, _), (wu, ww, _), (_, _, vv) = flexibility.transpose(1, 2, 0)
    radii = np.array([0.5, 4, 15])
    j0, j1, j2 = (special.jv(n, np.outer(radii, k)) for n in range(3))
    parts = [j0 @ ww, -j1 @ uw, j1 @ wu, j0 @ (uu + vv) / 2, -j2 @ (uu - vv) / 2]
    ours = table(layers, frequency, "rock", [[9, 9], [0, 0]], radii)[0, 1]
    assert difference(ours, np.column_stack(parts)) < 1e-3


@pytest.mark.parametrize("base", ["rock", "half-space"])
@pytest.mark.parametrize("frequency", [1.0, 5.5, 6.1, 12.0])
def test_undamped_ground_never_gives_off_energy(base, frequency):
    layers = [layer(100, 10, poisson=0.4), *[layer(1500)] * (base != "rock")]
    near = table(layers, frequency, base, radii=[1e-2])[:, :, 0]
    for part in (ZZ, MEAN):
        assert np.linalg.eigvalsh(-near[..., part].imag).min() > -1e-7 * abs(near).max()


def test_gibson_soil_acts_as_a_bed_of_springs():
    """Incompressible ground with G = m·z settles by q / 2m under a load, and not beside it."""
    radii = np.geomspace(1e-7, 10, 200)
    soil = [pf.Layer(young=1e-3, young_gradient=3000, poisson=0.5)]
    surface = table(soil, bands=[[0, 0]], radii=radii)[0, 0, :, ZZ]
    centre = np.cumsum(2 * np.pi * radii**2 * surface) * np.log(radii[1] / radii[0])
    np.testing.assert_allclose(centre[radii > 0.5], 1 / 2000, rtol=5e-3)


@pytest.mark.parametrize("frequency", [0.0, 4.0])
def test_sublayering_is_converged(monkeypatch, frequency):
    soil, radii = [layer(80, velocity_gradient=6, damping=0.03)], RADII[:-1]
    default = table(soil, frequency, radii=radii)
    monkeypatch.setattr(column, "_STEP", column._STEP / 3)
    monkeypatch.setattr(column, "_PER_WAVELENGTH", column._PER_WAVELENGTH * 2)
    assert 0 < difference(default, table(soil, frequency, radii=radii)) < 5e-3


def test_rock_is_still_and_cannot_be_entered():
    ours = table([layer(150, 0.1), layer(150, 0.2)], base="rock", bands=[[0, 0.3], [0.3, 0.3]])
    assert ours[0, 0].any() and not ours[1].any()
    with pytest.raises(pf.InputError, match="inside the rock"):
        table([layer(150, 7)], base="rock")


def test_resonance_of_an_undamped_stratum_gives_a_warning():
    with pytest.warns(pf.ModelWarning, match="natural frequency"):
        table([layer(100, 10)], 2.5, "rock")


@pytest.mark.parametrize(("frequency", "message"), [(-1, "zero or more"), (1e5, "wavelengths")])
def test_bad_frequencies_are_refused(frequency, message):
    with pytest.raises(pf.InputError, match=message):
        table([layer(100)], frequency)
