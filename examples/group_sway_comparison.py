"""The sway formula against the impedance solver: 2 × 2 to 5 × 5 piles on five velocity gradients.

Steel pipes 0.6 m wide and 20 m long stand 1.5 m apart, as in the paper. It does not give the wall
(12 mm here), the damping (2%) or the profiles: here Vs grows from 100 m/s for 20 m, then stays.
The default run takes four of the pairs; `--all` runs all twenty, in about a minute.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import pilefem as pf

SIDES, GRADIENTS = (2, 3, 4, 5), (0, 3, 6, 9, 12)
FREQUENCIES = (0.0, 2.0, 5.0, 10.0)
PILE = {"diameter": 0.6, "length": 20.0, "young": 1.97e8, "wall_thickness": 0.012}


def model_of(side: int, gradient: float) -> pf.Model:
    soil = {"poisson": 0.49, "density": 1.5, "damping": 0.02}
    top = pf.Layer(thickness=20, shear_wave_velocity=100, velocity_gradient=gradient, **soil)
    base = pf.Layer(shear_wave_velocity=100 + 20 * gradient, **soil)
    model = pf.Model(pf.Ground([top, base]))
    model.add(pf.Piles(pf.grid((side, side), 1.5), density=7.85, **PILE))
    return model


def compare(side: int, gradient: float) -> tuple[np.ndarray, np.ndarray]:
    """k_xx (kN/m) at each frequency, by the formula and by the impedance solver."""
    model = model_of(side, gradient)
    sway = pf.formulas.group_sway(model.ground, (side, side), 1.5, **PILE)
    return sway.stiffness(FREQUENCIES), pf.Impedance(FREQUENCIES).solve(model).matrices[:, 0, 0]


if __name__ == "__main__":
    sides, gradients = (SIDES, GRADIENTS) if "--all" in sys.argv else ((2, 3), (0, 12))
    figure, panels = plt.subplots(
        2, len(sides), figsize=(3 * len(sides) + 1, 5.5), layout="constrained"
    )
    print("|formula − solver| / |solver| at", *(f"{each:g} Hz" for each in FREQUENCIES))
    for side, (real, imaginary) in zip(sides, panels.T, strict=True):
        for colour, gradient in enumerate(gradients):
            formula, solver = compare(side, gradient)
            errors = np.abs(formula / solver - 1)
            print(f"{side} × {side}, dVs/dz = {gradient:2}/s:", *(f"{e:6.1%}" for e in errors))
            assert errors[0] < 0.15  # the static stiffness
            for axes, part in ((real, np.real), (imaginary, np.imag)):
                axes.plot(FREQUENCIES, part(formula) / 1e3, f"C{colour}", label=f"{gradient}/s")
                axes.plot(FREQUENCIES, part(solver) / 1e3, f"oC{colour}")
        real.set(title=f"{side} × {side} piles", ylabel="Re k (MN/m)")
        imaginary.set(xlabel="Frequency (Hz)", ylabel="Im k (MN/m)")
    panels[1, 0].legend(title="dVs/dz")
    figure.suptitle("Sway stiffness: formula (lines) and impedance solver (dots)")
    figure.savefig("group_sway_comparison.png")
