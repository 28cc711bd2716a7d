"""Analyses in time against closed forms, a worked example, OpenSeesPy and the frequency domain."""

import importlib.util
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar

import numpy as np
from scipy import fft
from scipy.interpolate import CubicSpline
from speed.pier import case

import pilefem as pf
from validation.row import Row

KOBE = Path(__file__).parents[3] / "shared" / "data" / "motions" / "RSN1106_KOBE_KJM000.AT2"


def worked_example() -> Iterator[Row]:
    log = [("clay", 2, 5), ("clay", 3.8, 12), ("sand", 20, 6), ("sand", 50, 2), ("sand", 50, None)]
    model = pf.Model(pf.Ground([pf.spt_layer(*x) for x in log]), ground_model=pf.HighwaySprings())
    model.add(pf.Raft(size=(12, 9), rigid=True, contact=False))
    model.add(pf.Piles(pf.grid((4, 3), 3), diameter=1.2, length=25, young=2.5e7))
    model.add(
        pf.PointLoad((0, 0), vertical=16627.4, horizontal=(2410.5, 0), moment=(0, 19623.1, 0))
    )
    result = pf.Static().solve(model)
    cap, axial = result.summary["cap"], result.tables["piles"]["axial"]
    for name, reference, ours in (
        ("sway (mm)", 4.72, 1000 * cap["displacement"][0]),
        ("rotation (rad)", 3.3262e-4, cap["rotation"][1]),
        ("least axial force (kN)", 546.25, axial.min()),
        ("greatest axial force (kN)", 2224.99, axial.max()),
    ):
        label = f"Twelve piles on highway springs: {name}"
        yield Row(label, "FORUM8's sample Kui_1", reference, float(ours), 0.005)


def order_of_accuracy() -> Iterator[Row]:
    """A damped oscillator under a sudden load."""
    model, errors = pf.Model(), []
    model.add_nodes([0, 0, 0])
    model.add(pf.Spring([[0]], 25.0))
    model.add(pf.Dashpot([[0]], 6.0))
    model.add(pf.PointMass([[0]], 1.0, dofs=["ux"]))
    model.add(pf.NodeLoad(0, horizontal=(25, 0)))
    for step in (0.02, 0.01):
        load = pf.LoadHistory("default", [0], [1])
        result = pf.Newmark(loads=[load], time_step=step, duration=2).solve(model)
        t = result.times
        exact = 1 - np.exp(-3 * t) * (np.cos(4 * t) + 0.75 * np.sin(4 * t))
        errors.append(np.abs(result.history(0, "relative_displacement")[:, 0] - exact).max())
    order = float(np.log2(errors[0] / errors[1]))
    yield Row("Newmark: order of accuracy", "closed form, damped oscillator", 2, order, 0.01)


class Unlimited(pf.Component):
    """Makes the springs linear."""

    order: ClassVar[int] = pf.Component.order + 1

    def build(self, builder: pf.Builder) -> None:
        builder.elements[:] = [
            each.scaled("limit", np.full(len(each), 1e6)) if "springs" in each.part else each
            for each in builder.elements
        ]


def against_opensees(linear: bool, end: float = 25) -> Iterator[Row]:
    """The example pier, with the strong part of the JMA Kobe record at the base of its ground."""
    from speed.pier_opensees import run

    model, solver = case(linear)
    if linear:
        parts = [x.replace(bending=None) if isinstance(x, pf.Pier) else x for x in model.components]
        model = model.replace(components=[*parts, Unlimited()])
    motion = pf.read_motion(KOBE).trimmed(5, end)
    solver = solver.replace(motion=motion, site_response=pf.SiteResponse(tolerance=0.01))
    result = solver.solve(model)
    kind, tolerance = ("linear", 0.005) if linear else ("nonlinear", 0.02)
    for name, value in run(model, solver, ("BandSPD", "KrylovNewton", 0.1)).items():
        label = f"Pier under Kobe, {kind}: peak {name.replace('_', ' ')}"
        yield Row(label, "OpenSeesPy 3.7.1", value, result.peaks[name], tolerance)
    if not linear:
        label = "Pier under Kobe, nonlinear: energy error"
        yield Row(label, "balance of energy", 0, result.energy_error, 0.01, absolute=True)


def tower_on_piles(count: int, speed: float) -> pf.Model:
    """A damped mass of 2.5 Hz, 10 m above a group of piles in two layers."""
    layers = [
        pf.Layer(thickness=8, shear_wave_velocity=speed, poisson=0.4, damping=0.05),
        pf.Layer(shear_wave_velocity=2 * speed, poisson=0.4, damping=0.03),
    ]
    model, mass = pf.Model(pf.Ground(layers)), 60.0 * count**2
    side = 3.0 * count
    model.add(pf.Raft(size=(side, side), thickness=1.5, density=2.5, rigid=True, contact=False))
    model.add(pf.Piles(pf.grid((count, count), 3), diameter=1, length=12, young=25e6))
    top, mast = model.add_nodes([[0, 0, 10], [0, 0, 10]])
    model.add(pf.Joint([mast]))
    model.add(pf.PointMass([[top]], mass, dofs=["ux"]))
    model.add(pf.Spring([[mast, top]], mass * (5 * np.pi) ** 2))
    model.add(pf.Dashpot([[mast, top]], 2 * 0.02 * mass * 5 * np.pi))
    return model


def against_frequency_domain(
    count: int = 3, speed: float = 150, samples: int = 40
) -> Iterator[Row]:
    """The whole model is solved frequency by frequency, with no substructuring and no fit."""
    model, motion = tower_on_piles(count, speed), pf.synthetic_motion(duration=20).scaled(peak=3.0)
    result = pf.Newmark(motion).solve(model)
    frequencies = np.linspace(0, 1, samples + 1)[1:] ** 1.3 * 10
    harmonic = pf.Harmonic(frequencies, excitation="shear-wave-x").solve(model)
    top, cap = harmonic.displacement[:, 0, 0], harmonic.displacement[:, 2, 0]
    wanted = fft.rfftfreq(8 * len(motion), motion.time_step)
    band = np.clip(wanted, frequencies[0], frequencies[-1])
    # The top's reciprocal is smooth through its resonance, and so is the cap's ratio to it.
    top_ratio = 1 / CubicSpline(frequencies, 1 / top)(band)
    cap_ratio = CubicSpline(frequencies, cap / top)(band) * top_ratio
    spectrum = fft.rfft(motion.acceleration, 8 * len(motion))
    for name, transfer in (
        ("node_0_absolute_acceleration", top_ratio),
        ("node_0_relative_displacement", (1 - top_ratio) / (2 * np.pi * band) ** 2),
        ("cap_absolute_acceleration", cap_ratio),
        ("cap_relative_displacement", (1 - cap_ratio) / (2 * np.pi * band) ** 2),
    ):
        peak = float(np.abs(fft.irfft(transfer * spectrum)).max())
        words = name.replace("node_0", "top").replace("_", " ")
        label = f"Tower on {count} x {count} boundary-element piles: peak {words}"
        yield Row(label, "frequency-domain solution", peak, result.peaks[name], 0.1)


def rows() -> Iterator[Row]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pf.ModelWarning)  # large soil strains; limits ignored
        found = [*worked_example(), *order_of_accuracy(), *against_frequency_domain()]
        if KOBE.exists() and importlib.util.find_spec("openseespy"):
            found += [*against_opensees(linear=True), *against_opensees(linear=False)]
    yield from found
