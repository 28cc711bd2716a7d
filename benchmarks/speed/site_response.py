"""Equivalent-linear site response against pyStrata.

Both sides get the same sublayers, curves, motion and complex modulus, iterate to the same
tolerance, and return the surface acceleration. pyStrata's transform has 4,096 points, the least
power of two that holds the motion. Times are the least CPU time of five runs.
"""

from collections.abc import Iterator

import numpy as np
import pystrata

import pilefem as pf
from speed.row import Row
from speed.timing import timed

GRAVITY = 9.80665
TOLERANCE = 0.001


def profile() -> pf.Ground:
    """Thirty layers, thin enough that neither side cuts them further."""
    layers = [
        pf.Layer(
            thickness=1.5,
            shear_wave_velocity=180 + 8 * index,
            curves=pf.StrainCurves.darendeli(15, 20 + 12 * index),
        )
        for index in range(30)
    ]
    return pf.Ground([*layers, pf.Layer(shear_wave_velocity=800, density=2.2, damping=0.01)])


def ours(ground: pf.Ground, motion: pf.Motion, tolerance: float = TOLERANCE) -> float:
    return (
        pf.SiteResponse(tolerance=tolerance, max_frequency=25).solve(ground, motion).motion(0).peak
    )


def peer(ground: pf.Ground, motion: pf.Motion) -> float:
    site = pystrata.site
    site.COMP_MODULUS_MODEL = "seed"
    layers = []
    for layer in ground.layers:
        modulus, damping = None, layer.damping
        if (curves := layer.curves) is not None:
            modulus = site.NonlinearProperty("", curves.strain, curves.modulus_ratio, "mod_reduc")
            damping = site.NonlinearProperty("", curves.strain, curves.damping, "damping")
        soil = site.SoilType("", GRAVITY * layer.density, modulus, damping)
        layers.append(site.Layer(soil, layer.thickness or 0, layer.shear_wave_velocity))
    column = site.Profile(layers)
    record = pystrata.motion.TimeSeriesMotion(
        "", "", motion.time_step, motion.acceleration / GRAVITY
    )
    # pyStrata's tolerance is in per cent.
    solver = pystrata.propagation.EquivalentLinearCalculator(0.65, 100 * TOLERANCE, 200)
    base = column.location("outcrop", index=-1)
    solver(record, column, base)
    transfer = solver.calc_accel_tf(base, column.location("outcrop", index=0))
    return GRAVITY * float(np.abs(record.calc_time_series(transfer)).max())


def rows() -> Iterator[Row]:
    ground, motion = profile(), pf.synthetic_motion().scaled(peak=1.5)
    converged = ours(ground, motion, 1e-6)
    our_time, our_peak = timed(lambda: ours(ground, motion))
    peer_time, peer_peak = timed(lambda: peer(ground, motion))
    ratio = peer_time / our_time
    our_error, peer_error = abs(our_peak / converged - 1), abs(peer_peak / converged - 1)
    yield Row(
        work="Equivalent-linear site response, 30 layers, 3,001 steps",
        against="pyStrata",
        measured=f"{our_time:.3f} s against {peer_time:.3f} s: {ratio:.1f} times faster",
        target="no slower",
        met=our_time <= peer_time,
        details=(
            f"surface peak differs from a fully converged run by {our_error:.2%} "
            f"(ours) and {peer_error:.2%} (pyStrata); nothing is compiled"
        ),
    )
