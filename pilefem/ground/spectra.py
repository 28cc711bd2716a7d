"""Design spectra, and seeded motions that match one."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem.ground.motion import Motion, point_count
from pilefem.ground.oscillator import response

# Coefficient of T^(2/3), plateau and coefficient of T^(−5/3), in m/s², by ground class.
_TYPE_TWO = {1: (44.63, 20.0, 11.04), 2: (32.24, 17.5, 23.71), 3: (23.81, 15.0, 29.48)}
_DAMPING = 0.05
_PERIODS = np.geomspace(0.1, 5.0, 140)
_MOST_POINTS = 100_000


def design_spectrum(periods: ArrayLike, ground_class: int = 2) -> Array:
    """The level 2, type II surface spectrum (m/s², 5% damping) of the Japanese highway bridges.

    For class 2 it is 32.24·T^(2/3) up to 0.4 s, 17.5 up to 1.2 s and 23.71·T^(−5/3) beyond.
    """
    if isinstance(ground_class, bool) or ground_class not in (1, 2, 3):
        raise InputError(f"got {ground_class!r}; give 1, 2 or 3", "ground_class")
    period = checks.positive("periods", periods)
    rising, plateau, falling = _TYPE_TWO[ground_class]
    return np.minimum(np.minimum(rising * period ** (2 / 3), plateau), falling / period ** (5 / 3))


def synthetic_motion(
    spectrum: Callable[[Array], ArrayLike] = design_spectrum,
    *,
    seed: int = 0,
    duration: float = 30.0,
    time_step: float = 0.01,
) -> Motion:
    """A random motion whose 5% spectrum follows `spectrum(periods)` (m/s²) from 0.1 to 5 s.

    Enveloped noise is first scaled frequency by frequency, then corrected in time with each
    oscillator's reversed impulse response, after Lilhanand and Tseng. It ends at rest.
    """
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"got {seed!r}; give a whole number, 0 or more", "seed")
    length = checks.one("duration", checks.between("duration", duration, 5, 500))
    shortest = length / _MOST_POINTS
    step = checks.one("time_step", checks.between("time_step", time_step, shortest, 0.02))
    if not callable(spectrum):
        raise InputError("give a function from periods (s) to accelerations (m/s²)", "spectrum")
    _, target = checks.together(
        periods=_PERIODS, spectrum=checks.positive("spectrum", spectrum(_PERIODS))
    )
    envelope = _envelope(point_count(length, step))
    start = _shaped_noise(np.random.default_rng(seed), envelope, step, target)
    motion = Motion(_matched(start, envelope, step, target), step, name=f"synthetic, seed {seed}")
    misfit = np.abs(motion.response_spectrum(_PERIODS) / target - 1)
    if misfit.max() > 0.1:
        warn(
            f"the synthetic motion misses its spectrum by {misfit.max():.0%} at "
            f"{_PERIODS[misfit.argmax()]:.2g} s; try another seed or a longer duration"
        )
    return motion


def _envelope(count: int) -> Array:
    """Parabolic rise over a tenth, strong shaking to four tenths, then exponential decay."""
    time = np.linspace(0, 1, count)
    return np.minimum((time / 0.1) ** 2, np.exp(-6 * np.maximum(time - 0.4, 0)))


def _responses(acceleration: Array, step: float) -> Array:
    return np.array([response(acceleration, step, period, _DAMPING) for period in _PERIODS])


def _shaped_noise(
    random: np.random.Generator, envelope: Array, step: float, target: Array
) -> Array:
    periods = 1 / np.maximum(np.fft.rfftfreq(len(envelope), step), 1e-9)
    band = 1 / (1 + (_PERIODS[0] / periods) ** 6 + (periods / _PERIODS[-1]) ** 6)
    amplitude = band * np.sqrt(periods) * np.interp(periods, _PERIODS, target)
    phase = np.exp(2j * np.pi * random.random(len(periods)))
    for _ in range(6):
        trial = envelope * np.fft.irfft(amplitude * phase, len(envelope))
        reached = np.abs(_responses(trial, step)).max(axis=1)
        amplitude = amplitude * np.interp(periods, _PERIODS, target / reached)
    return trial


def _matched(acceleration: Array, envelope: Array, step: float, target: Array) -> Array:
    """Repeat the least change that moves every oscillator's peak toward its target."""
    count = len(envelope)
    impulses = _responses(np.eye(1, count + 1, 1)[0], step)[:, 1:]
    rest = _drift_shapes(count, step)
    best, least = acceleration, np.inf
    for iteration in range(25):
        histories = _responses(acceleration, step)
        instants = np.abs(histories).argmax(axis=1)
        peaks = histories[np.arange(len(target)), instants]
        misfit = np.abs(np.abs(peaks) / target - 1).max()
        if iteration and misfit < least:
            best, least = acceleration, misfit
        if least < 0.03:
            break
        lag = instants[:, None] - np.arange(count)
        rows = np.vstack([np.take_along_axis(impulses, np.maximum(lag, 0), 1) * (lag >= 0), rest])
        wanted = np.r_[np.sign(peaks) * target - peaks, -rest @ acceleration]
        gram = (rows * envelope) @ rows.T
        # Neighbouring oscillators are nearly dependent; the ridge keeps the change small.
        gram += np.diag(gram.diagonal() * np.r_[np.full(len(target), 0.1), np.zeros(len(rest))])
        acceleration = acceleration + envelope * (np.linalg.solve(gram, wanted) @ rows)
    return best


def _drift_shapes(count: int, step: float) -> Array:
    """A motion orthogonal to these ends at rest, and has no wander slower than the spectrum."""
    time = np.linspace(0, 1, count)
    half_waves = np.arange(1, 2 * count * step / (1.5 * _PERIODS[-1]))
    shapes = np.vstack([np.ones(count), time, np.sin(np.pi * np.outer(half_waves, time))])
    shapes[:, [0, -1]] /= 2
    return np.linalg.qr(shapes.T)[0].T
