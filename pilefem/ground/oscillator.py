"""The exact response of a damped oscillator to acceleration that is linear between samples."""

import numpy as np

from pilefem._core.arrays import Array

_SAMPLES_PER_PERIOD = 40  # a sampled sine then misses its peak by at most 0.3%
_MOST_SUBSTEPS = 20


def response(acceleration: Array, time_step: float, period: float, damping: float) -> Array:
    """ω²·u at each sample, where ü + 2ξω·u̇ + ω²·u = acceleration, from rest."""
    return _modal(acceleration, time_step, _pole(period, damping)).imag


def pseudo_acceleration(
    acceleration: Array, time_step: float, period: float, damping: float
) -> float:
    """ω²·max|u|, between the samples and in the free vibration after them too."""
    if period < 1e-3 * time_step:
        return float(np.abs(acceleration).max())
    parts = min(int(np.ceil(_SAMPLES_PER_PERIOD * time_step / period)), _MOST_SUBSTEPS)
    steps = np.arange(len(acceleration))
    fine = np.interp(np.arange(parts * steps[-1] + 1) / parts, steps, acceleration)
    pole = _pole(period, damping)
    forced = _modal(fine, time_step / parts, pole)
    free = forced[-1] * np.exp(pole * np.linspace(0, np.pi / pole.imag, _SAMPLES_PER_PERIOD))
    return float(max(np.abs(forced.imag).max(), np.abs(free.imag).max()))


def _pole(period: float, damping: float) -> complex:
    return 2 * np.pi / period * complex(-damping, np.sqrt(1 - damping**2))


def _modal(acceleration: Array, time_step: float, pole: complex) -> Array:
    """q with q̇ = λ·q + acceleration, scaled so that its imaginary part is ω²·u."""
    from scipy.signal import lfilter

    turn = pole * time_step
    newest = (np.expm1(turn) - turn) / (pole * turn)
    oldest = np.expm1(turn) / pole - newest
    at_rest = [-newest * acceleration[0]]
    history = lfilter([newest, oldest], [1, -np.exp(turn)], acceleration, zi=at_rest)[0]
    return history * abs(pole) ** 2 / pole.imag
