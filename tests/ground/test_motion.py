"""Motions, response spectra and the synthetic generator."""

import pickle

import numpy as np
import pytest
from scipy import signal

import pilefem as pf

TIMES = 0.01 * np.arange(1001)
NOISE = pf.Motion(np.random.default_rng(1).normal(size=1001), 0.01)


def test_a_motion_is_a_value():
    samples = np.array([0.0, 1.0, -2.0])
    motion = pf.Motion(samples, 0.01)
    samples[1] = 9
    assert motion == pf.Motion([0, 1, -2], 0.01) == pickle.loads(pickle.dumps(motion))
    assert len({motion, motion.scaled(1), motion.scaled(peak=4)}) == 2


@pytest.mark.parametrize("samples", [[0, np.nan], [1.0], [[1, 2]], "12", [1j, 0]])
def test_bad_samples_are_refused(samples):
    with pytest.raises(pf.InputError, match="acceleration"):
        pf.Motion(samples, 0.01)


def test_integration_is_exact_for_a_ramp():
    motion = pf.Motion(TIMES, 0.01)
    np.testing.assert_allclose(motion.velocity, TIMES**2 / 2)
    np.testing.assert_allclose(motion.displacement, TIMES**3 / 6)


def test_baseline_correction_removes_an_offset_and_ends_at_rest():
    corrected = NOISE.baseline_corrected()
    shifted = pf.Motion(NOISE.acceleration + 0.3 - 0.02 * TIMES, 0.01).baseline_corrected()
    np.testing.assert_allclose(shifted.acceleration, corrected.acceleration, atol=1e-9)
    assert abs(corrected.velocity[-1]) + abs(corrected.displacement[-1]) < 1e-9


def test_resampling_does_not_alias():
    motion = pf.Motion(np.sin(4 * np.pi * TIMES) + np.sin(76 * np.pi * TIMES), 0.01)
    coarse = motion.resampled(0.025)
    wanted = np.sin(4 * np.pi * coarse.times)
    np.testing.assert_allclose(coarse.acceleration[40:-40], wanted[40:-40], atol=1e-3)
    np.testing.assert_allclose(motion.resampled(0.005).acceleration[::2], motion.acceleration)
    with pytest.raises(pf.InputError, match="time_step"):
        motion.resampled(1e-12)


def test_spectrum_of_a_step_and_of_a_short_pulse():
    overshoot = 1 + np.exp(-np.pi * 0.05 / np.sqrt(1 - 0.05**2))
    spectrum = pf.Motion(np.ones(1001), 0.01).response_spectrum([0, 0.05, 0.7])
    np.testing.assert_allclose(spectrum, [1, overshoot, overshoot], rtol=2e-3)
    pulse = pf.Motion([0, 1, 0], 0.01)  # the peak comes after its end
    assert pulse.response_spectrum(2, damping=0) == pytest.approx(0.01 * np.pi, rel=2e-3)


def test_spectrum_against_a_state_space_solution():
    omega, padded = 2 * np.pi / 0.8, np.r_[NOISE.acceleration, np.zeros(50)]
    oscillator = ([omega**2], [1, 0.1 * omega, omega**2])
    history = signal.lsim(oscillator, padded, 0.01 * np.arange(len(padded)))[1]
    assert NOISE.response_spectrum(0.8) == pytest.approx(abs(history).max(), rel=1e-6)


@pytest.mark.parametrize(
    ("ground_class", "corners", "plateau"),
    [(1, (0.3, 0.7), 20), (2, (0.4, 1.2), 17.5), (3, (0.5, 1.5), 15)],
)
def test_design_spectrum_meets_its_plateau_at_the_corners(ground_class, corners, plateau):
    outside = pf.design_spectrum([corners[0] / 8, corners[1] * 8], ground_class)
    np.testing.assert_allclose(outside * [4, 32], plateau, rtol=5e-4)


def test_synthetic_motion():
    motion = pf.synthetic_motion(seed=3, duration=20)
    periods = np.geomspace(0.1, 5, 77)  # not the periods that were fitted
    np.testing.assert_allclose(motion.response_spectrum(periods), pf.design_spectrum(periods), 0.1)
    assert abs(motion.velocity[-1]) + abs(motion.displacement[-1]) < 1e-4
    assert abs(motion.displacement).max() < 0.8


@pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")
def test_the_seed_decides_the_motion():
    first, again, other = (
        pf.synthetic_motion(seed=n, duration=5, time_step=0.02) for n in (1, 1, 2)
    )
    assert first == again
    assert not np.allclose(first.acceleration, other.acceleration)
