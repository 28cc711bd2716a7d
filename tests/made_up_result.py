"""A result with one of everything, whose values are known without a solver."""

import numpy as np

import pilefem as pf
from pilefem import Quantity
from pilefem.results.chart import Chart
from pilefem.results.scene import Cells, Scene


def made_up_result(name="north", piles=2, divisions=4, **changes):
    """A square raft of quadrilaterals and two triangles, on piles of five segments."""
    ticks = np.linspace(-5, 5, divisions + 1)
    plan = np.stack(np.meshgrid(ticks, ticks, indexing="ij"), axis=-1).reshape(-1, 2)
    first = (np.arange(divisions)[:, None] * (divisions + 1) + np.arange(divisions)).ravel()
    quads = first[:, None] + [0, divisions + 1, divisions + 2, 1]
    triangles, quads = quads[0][[[0, 1, 2], [0, 2, 3]]], quads[1:]
    at, depth = np.c_[np.linspace(-4, 4, piles), np.zeros(piles)], np.linspace(0, 10, 6)
    shafts = np.c_[np.repeat(at, 6, axis=0), -np.tile(depth, piles)]
    points = np.concatenate([np.c_[plan, np.zeros(len(plan))], shafts])
    lines = len(plan) + (6 * np.arange(piles)[:, None] + np.arange(5)).reshape(-1, 1) + [0, 1]
    settlement = 0.02 - 1e-4 * (points**2).sum(axis=1)
    displacement = np.outer(settlement, [0, 0, -1])
    head = 100.0 + 10 * np.arange(piles)

    def raft(cell_type, nodes):
        x = points[nodes, 0].mean(axis=1)
        fields = {"contact_pressure": Quantity(30 + x, "kPa"), name: Quantity(x > 0)}
        return Cells("raft", cell_type, nodes, fields)

    on_piles = {
        "diameter": Quantity(np.full(len(lines), 0.8), "m"),
        "axial": Quantity(np.outer(head, 1 - depth[:5] / 20).ravel(), "kN"),
    }
    times = np.array([0.0, 0.1, 0.25])
    scene = Scene(
        points,
        (raft("triangle", triangles), raft("quad", quads), Cells("piles", "line", lines, on_piles)),
        {"displacement": Quantity(displacement, "m"), "settlement": Quantity(settlement, "m")},
        times,
        {"displacement": Quantity(times[:, None, None] * displacement, "m")},
    )
    tables = {
        "piles": pf.Table(
            {
                "name": Quantity(np.array([name] * piles)),
                "x": Quantity(at[:, 0], "m"),
                "y": Quantity(at[:, 1], "m"),
                "axial": Quantity(head, "kN"),
            }
        ),
        "pile_profiles": pf.Table(
            {
                "pile": Quantity(np.repeat(np.arange(piles), 6)),
                "depth": Quantity(np.tile(depth, piles), "m"),
                "axial": Quantity(np.outer(head, 1 - depth / 20).ravel(), "kN"),
            }
        ),
    }
    values = {
        "analysis": "static",
        "title": name,
        "summary": {
            "settlement": {"max": np.float64(0.02), "min": 0.015},
            "pile_load_share": 0.5612,
            "pile_shear_share": None,
            "cap": {"displacement": np.array([1e-20, 0, -0.02])},
            "piles": [{"axial": value} for value in head.tolist()],
        },
        "units": {"settlement": "m", "cap.displacement": "m", "piles.axial": "kN"},
        "tables": tables,
        "arrays": {"stiffness": Quantity(np.array([[1 + 2j, 3]]), "kN/m")},
        "scene": scene,
        "charts": (
            Chart("Axial force", "pile_profiles", "depth", ("axial",), "profile", "pile"),
            Chart(f"Loads of {name}", "piles", "name", ("axial",), "bars"),
        ),
        "choices": {"interaction": "vertical"},
        "inputs": {
            "ground": {
                "type": "Ground",
                "layers": [
                    {"type": "Layer", "thickness": 6.0, "young": 1e4},
                    {"type": "Layer", "shear_wave_velocity": 250.0},
                ],
            },
            "components": [{"type": "Pressure", "pressure": 20.0, "case": name}],
        },
        "warnings": (f"{name} is made up",),
    }
    return pf.Result(**{**values, **changes})
