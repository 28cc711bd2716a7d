"""Site response and strain curves."""

import numpy as np
import pytest

import pilefem as pf

TIMES = 0.01 * np.arange(1000)
PHASE = (np.pi * 2.5 * (TIMES - 3)) ** 2
RICKER = pf.Motion(2 * (1 - 2 * PHASE) * np.exp(-PHASE), 0.01)
BASE = pf.Layer(shear_wave_velocity=500, density=2)
SOFT = pf.Ground([pf.spt_layer("sand", 12, 8), pf.spt_layer("clay", 8, 10), BASE])


def test_a_half_space_doubles_and_delays_the_wave():
    field = pf.SiteResponse().solve(pf.Ground([BASE]), RICKER)
    wanted = (np.roll(RICKER.acceleration, 20) + np.roll(RICKER.acceleration, -20)) / 2
    np.testing.assert_allclose(field.acceleration(100)[:, 0], wanted, atol=1e-6)


@pytest.mark.parametrize(("depth", "wave"), [(0, "outcrop"), (11, "within"), (18, "within")])
def test_deconvolution_returns_the_base_motion(depth, wave):
    forward = pf.SiteResponse(tolerance=1e-5).solve(SOFT, RICKER)
    back = pf.SiteResponse(depth=depth, wave=wave, tolerance=1e-5, max_frequency=12)
    found = back.solve(SOFT, forward.motion(depth, wave)).motion(18, "outcrop")
    np.testing.assert_allclose(found.acceleration, RICKER.acceleration, atol=0.01)


def test_histories_agree_with_each_other():
    field = pf.SiteResponse().solve(SOFT, RICKER)
    for column, depth in enumerate([0, 7, 25]):
        motion = field.motion(depth)
        for name in ("velocity", "displacement"):
            ours, integrated = getattr(field, name)([0, 7, 25])[:, column], getattr(motion, name)
            assert ours[0] == 0
            np.testing.assert_allclose(ours, integrated, atol=0.02 * abs(integrated).max())
    slope = np.diff(field.displacement([4.99, 5.01]))[:, 0] / 0.02
    np.testing.assert_allclose(field.strain(5)[:, 0], slope, atol=0.01 * abs(slope).max())


def test_the_ground_found_is_compatible_with_its_strains():
    field = pf.SiteResponse().solve(SOFT, RICKER)
    middle = field.ground.interfaces[2:4].mean()
    ratio = SOFT.layers[0].curves.modulus_ratio_at(0.65 * abs(field.strain(middle)).max())
    found = field.ground.soil_at(middle).shear_modulus / SOFT.soil_at(middle).shear_modulus
    assert found == pytest.approx(ratio, rel=0.005)
    assert found < 0.7


def test_a_graded_layer_against_its_closed_form():
    """With Vs = b·x, the displacement is a sum of powers x^(−1/2 ± √(1/4 − ω²/b²))."""
    layer = pf.Layer(thickness=20, shear_wave_velocity=100, velocity_gradient=10, damping=0.05)
    times = 0.005 * np.arange(12_001)
    motion = pf.Motion(np.sin(np.pi * times / 60) ** 2 * np.cos(8 * np.pi * times), 0.005)
    first, second = -0.5 + np.array([1, -1]) * np.sqrt(0.25 - (0.8 * np.pi) ** 2 / (1 + 0.1j))
    exact = abs((second - first) / (second * 3**first - first * 3**second))
    field = pf.SiteResponse().solve(pf.Ground([layer], base="rock"), motion)
    assert field.motion(0).peak == pytest.approx(exact, rel=0.005)


def test_failures_are_raised():
    with pytest.raises(pf.AnalysisError, match="did not converge in 2"):
        pf.SiteResponse(max_iterations=2).solve(SOFT, RICKER)
    undamped = pf.Ground([pf.Layer(thickness=20, shear_wave_velocity=203)], base="rock")
    with pytest.raises(pf.AnalysisError, match="rings on"):
        pf.SiteResponse().solve(undamped, RICKER)
    with pytest.raises(pf.InputError, match="depth"):
        pf.SiteResponse(depth=21).solve(undamped, RICKER)
    noise = pf.Motion(4 * np.random.default_rng(0).normal(size=500), 0.01)
    with pytest.raises(pf.AnalysisError, match="runs away"):
        pf.SiteResponse(depth=0).solve(SOFT, noise)


def test_large_strain_is_warned_of():
    with pytest.warns(pf.ModelWarning, match="unreliable"):
        pf.SiteResponse().solve(SOFT, pf.Motion(5 * np.sin(5 * TIMES[:400]), 0.01))


def test_darendeli_curves():
    curves = pf.StrainCurves.darendeli(0, 101.325)
    assert curves.modulus_ratio_at(0.000352) == pytest.approx(0.5, abs=1e-3)
    assert curves.damping_at(0) == pytest.approx(0.008, abs=5e-4)
    assert pf.Layer(young=1e4, curves="clay").curves == pf.StrainCurves.darendeli(30)


def test_darendeli_curves_against_pystrata():
    site = pytest.importorskip("pystrata.site", reason="pyStrata is not installed")
    curves = pf.StrainCurves.darendeli(20, 150)
    peer = site.DarendeliSoilType(plas_index=20, stress_mean=150, strains=np.array(curves.strain))
    np.testing.assert_allclose(curves.modulus_ratio, peer.mod_reduc.values, rtol=1e-3)
    np.testing.assert_allclose(curves.damping, peer.damping.values, rtol=1e-3)


@pytest.mark.parametrize(
    "change",
    [{"strain": (1e-3, 1e-5)}, {"strain": (0.01, 1)}, {"damping": (1, 10)}, {"damping": (0.1,)}],
)
def test_bad_curves_are_refused(change):
    good = {"strain": (1e-5, 1e-3), "modulus_ratio": (1, 0.5), "damping": (0.01, 0.1)}
    with pytest.raises(pf.InputError, match=next(iter(change))):
        pf.StrainCurves(**{**good, **change})
