"""The highway-bridge springs of one pile against a published worked example."""

from collections.abc import Iterator

import numpy as np

import pilefem as pf
from pilefem.formulas import highway
from validation.row import Row


def rows() -> Iterator[Row]:
    log = [("clay", 2, 5), ("clay", 3.8, 12), ("sand", 20, 6), ("sand", 50, 2), ("sand", 50, None)]
    ground = pf.Ground([pf.spt_layer(*layer) for layer in log])
    bending = 2.5e7 * np.pi / 64 * 1.2**4
    sway, coupling, rocking = highway.head_stiffness(ground, 1.2, 25, bending)
    for name, reference, ours in (
        ("loading width B_H (m)", 2.8319, highway.loading_width(ground, 1.2, bending)),
        ("axial spring K_v (kN/m)", 560_774, highway.axial_spring(1.2, 25, 2.5e7)),
        ("head stiffness K1 (kN/m)", 54_140, sway),
        ("head stiffness K2 (kN)", 164_549, coupling),
        ("head stiffness K4 (kN·m)", 943_120, rocking),
    ):
        yield Row(f"Highway springs: {name}", "FORUM8's sample Kui_1", reference, ours, 0.005)
