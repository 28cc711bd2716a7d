"""Site response against SHAKE91's example and against the closed form for a uniform layer."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pilefem as pf
from validation.row import Row

SHAKE = Path(__file__).parents[3] / "shared" / "data" / "shake91"
FOOT, GRAVITY = 0.3048, 9.80665
# Peaks (g) that SHAKE91 prints, by depth in feet.
SHAKE_PEAKS = {0: 0.19040, 50: 0.14288, 100: 0.08268, 150: 0.07616}


def shake_example() -> tuple[pf.Ground, pf.Motion, pf.SiteResponse]:
    """The example's curves, profile and motion, from its own input files."""
    lines = (SHAKE / "INP.DAT").read_text().splitlines()

    def numbers(first: int) -> np.ndarray:
        return np.array(" ".join(lines[first : first + 2]).split(), dtype=float)

    curves = {}
    for soil, first in ((1, 4), (2, 14)):
        strain = numbers(first) / 100
        damping = np.interp(np.log(strain), np.log(numbers(first + 5) / 100), numbers(first + 7))
        curves[soil] = pf.StrainCurves(
            strain=strain, modulus_ratio=numbers(first + 2), damping=damping / 100
        )
    start = next(number for number, line in enumerate(lines) if "Soil Profile" in line) + 3
    layers = []
    for line in lines[start : start + 17]:
        _, soil, *thickness, damping, weight, velocity = map(float, line.split())
        layers.append(
            pf.Layer(
                thickness=FOOT * thickness[0] if thickness else None,
                shear_wave_velocity=FOOT * velocity,
                density=weight * 16.0185,
                damping=damping,
                curves=curves.get(int(soil)),
            )
        )
    motion = (
        pf.read_motion(SHAKE / "DIAM.ACC", units="g")
        .trimmed(end=1899 * 0.02)
        .scaled(peak=0.1 * GRAVITY)
    )
    return pf.Ground(layers), motion, pf.SiteResponse(strain_ratio=0.5)


def shake_rows() -> Iterator[Row]:
    ground, motion, site = shake_example()
    field = site.solve(ground, motion)
    for depth, peak in SHAKE_PEAKS.items():
        ours = field.motion(FOOT * depth).peak / GRAVITY
        yield Row(f"Site response: peak at {depth} ft (g)", "SHAKE91's example", peak, ours, 0.01)


def uniform_layer_rows() -> Iterator[Row]:
    """A slowly swelling sine at resonance: 1/|cos kH + i·α·sin kH|, with α = 0 on rock."""
    layer = pf.Layer(thickness=20, shear_wave_velocity=200, density=1.8, damping=0.05)
    times = 0.005 * np.arange(24_001)
    motion = pf.Motion(np.sin(np.pi * times / 120) ** 2 * np.cos(5 * np.pi * times), 0.005)
    speed = 200 * np.sqrt(1 + 0.1j)
    phase = 5 * np.pi * 20 / speed
    half_space = pf.Layer(shear_wave_velocity=800, density=2.2)
    for name, ground, contrast in (
        ("rock", pf.Ground([layer], base="rock"), 0),
        ("a half-space", pf.Ground([layer, half_space]), 1.8 * speed / (2.2 * 800)),
    ):
        exact = 1 / abs(np.cos(phase) + 1j * contrast * np.sin(phase))
        ours = pf.SiteResponse().solve(ground, motion).motion(0).peak
        yield Row(
            f"Site response: resonance of a layer on {name}", "closed form", exact, ours, 0.005
        )


def rows() -> Iterator[Row]:
    if SHAKE.exists():
        yield from shake_rows()
    yield from uniform_layer_rows()
