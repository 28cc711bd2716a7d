"""Dynamic stiffness of a 3 × 3 group at five diameters, over that of nine single piles.

Where waves reach a neighbour out of phase, the group is stiffer than its piles together.
"""

import matplotlib.pyplot as plt
import numpy as np

import pilefem as pf

GROUND = pf.Ground([pf.Layer(shear_wave_velocity=100, poisson=0.4, density=1.75, damping=0.05)])


def impedance(side: int, frequencies: np.ndarray) -> np.ndarray:
    model = pf.Model(GROUND)
    model.add(pf.Piles(pf.grid((side, side), 5), diameter=1, length=15, young=4.9e7))
    return pf.Impedance(frequencies).solve(model).matrices


scaled = np.linspace(0, 1, 21)  # ω·d/Vs
group = impedance(3, scaled * 100 / (2 * np.pi))
nine_piles = 9 * impedance(1, [0])[0].real

figure, panels = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
for axes, (name, index) in zip(panels, {"Vertical": 2, "Sway": 0}.items(), strict=True):
    ratio = group[:, index, index] / nine_piles[index, index]
    print(f"{name}: {ratio[0].real:.2f} at rest, {ratio.real.max():.2f} at the peak")
    assert ratio[0].real < 1 < ratio.real.max()
    axes.plot(scaled, ratio.real, label="real")
    axes.plot(scaled, ratio.imag, label="imaginary")
    axes.axhline(1, color="0.6", linewidth=1)
    axes.set(title=name, xlabel="ω·d/Vs", ylabel="Group ÷ nine static piles")
    axes.legend()
figure.savefig("group_impedance.png")
