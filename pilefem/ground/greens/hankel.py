"""Rules for ∫ f(k) Jₙ(kr) dk, n = 0, 1, 2, as weights (3, radii, samples of f)."""

import numpy as np
from scipy import fft, special
from scipy.interpolate import make_interp_spline

from pilefem._core.arrays import Array

GAUSS_NODES, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)
PANEL_PHASE = 6.0  # radians of Jₙ(kr) that one Gauss panel takes
_SAMPLE_STEP = 0.18  # in ln k, between samples of f
_FILTER_STEP = 0.05  # in ln k, between the points of the filter
_BLEND = 0.24  # width in ln k of the erfc that hands over from Gauss panels to the filter
_HIGHEST = 300.0  # kr beyond which the filter's weights vanish


def gauss_panels(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Nodes and weights, one row per panel; the ends may be complex."""
    half = (ends - starts)[:, None] / 2
    return starts[:, None] + half * (1 + GAUSS_NODES), half * GAUSS_WEIGHTS


def bessel_weights(k: Array, lengths: Array, radii: Array) -> Array:
    """Weights for the quadrature nodes `k` of weights `lengths`."""
    argument = np.outer(radii, k)
    square = argument * argument / 4
    first, second = np.ones_like(square), np.ones_like(square)
    for term in range(6, 0, -1):
        first = 1 - first * square * (1 / (term * (term + 1)))
        second = 1 - second * square * (1 / (term * (term + 2)))
    values = np.stack([first - second * square / 2, first * argument / 2, second * square / 2])
    large = abs(argument) > 1
    far = argument[large]
    real = np.isrealobj(far)
    j0, j1 = (special.j0(far), special.j1(far)) if real else special.jv([[0], [1]], far)
    values[:, large] = j0, j1, 2 * j1 / far - j0
    return values * lengths


def whole_axis(radii: Array, extent: float) -> tuple[Array, Array]:
    """Samples and weights for f smooth in ln k, that settles below k = 1e-4 / `extent`."""
    samples = _log_samples(1e-4 / extent, radii)
    k, weights = _filter(radii)
    return np.exp(samples), weights @ _interpolation(samples, np.log(k))


def tail(radii: Array, start: float, last_pole: float) -> tuple[Array, Array]:
    """Samples and weights for the axis beyond `start`, for f smooth in ln(k − `last_pole`).

    The filter cannot take an abrupt start, so Gauss panels lead in and fade out.
    """
    samples = _log_samples(start - last_pole, radii)
    middle, end = np.log(start) + 4.8 * _BLEND, start * np.exp(9.6 * _BLEND)
    count = int((end - start) * radii.max() / PANEL_PHASE) + 2
    edges = np.union1d(np.linspace(start, end, count), np.geomspace(start, end, 12))
    near, lengths = map(np.ravel, gauss_panels(edges[:-1], edges[1:]))
    fading = special.ndtr((middle - np.log(near)) / _BLEND)
    weights = bessel_weights(near, lengths * fading, radii) @ _interpolation(
        samples, np.log(near - last_pole)
    )
    k, filtered = _filter(radii)
    k, filtered = k[k > start], filtered[..., k > start]
    if len(k):
        rising = special.ndtr((np.log(k) - middle) / _BLEND)
        weights += (filtered * rising) @ _interpolation(samples, np.log(k - last_pole))
    return last_pole + np.exp(samples), weights


def _log_samples(lowest: float, radii: Array) -> Array:
    span = max(np.log(_HIGHEST / radii.min() / lowest), 4.0)
    return np.log(lowest) + np.arange(-1, span / _SAMPLE_STEP) * _SAMPLE_STEP


def _interpolation(samples: Array, points: Array) -> Array:
    """The matrix of spline interpolation, constant beyond the ends."""
    spline = make_interp_spline(samples, np.eye(len(samples)), k=9, check_finite=False)
    return spline(np.clip(points, samples[0], samples[-1]))


def _filter(radii: Array) -> tuple[Array, Array]:
    """Wavenumbers and weights that are exact for f band-limited in ln k.

    In ln k and ln r the transform is a convolution. The spectrum of its kernel is the Mellin
    transform of Jₙ, 2^(iω) Γ((n + 1 + iω)/2) / Γ((n + 1 − iω)/2), here cut off smoothly.
    """
    highest = np.log(10 * _HIGHEST / radii.min())  # a margin, as the FFT wraps round
    count = fft.next_fast_len(int((highest + np.log(radii.max()) + 23) / _FILTER_STEP), real=True)
    logarithms = highest + _FILTER_STEP * np.arange(1 - count, 1)
    fraction = 2 * fft.rfftfreq(count)
    omega = fraction * np.pi / _FILTER_STEP
    phase = 2 * special.loggamma((np.arange(1, 4)[:, None] + 1j * omega) / 2).imag
    spectrum = np.exp(-1j * (phase + omega * np.log(2))) * special.ndtr((0.7 - fraction) / 0.045)
    shift = np.exp(1j * np.outer(np.log(radii) + logarithms[0], omega)) / radii[:, None]
    return np.exp(logarithms), fft.irfft(spectrum[:, None] * shift, count)
