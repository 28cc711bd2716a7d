"""Any valid model keeps equilibrium, and does not care where it lies or how it is listed."""

import numpy as np
import pytest
from foundations import UNIFORM, solve
from hypothesis import given, settings
from hypothesis import strategies as st

import pilefem as pf

LAYERED = pf.Ground([pf.Layer(thickness=5, young=8e3, poisson=0.5), pf.Layer(young=9e4)])
OUTLINES = (
    [(-4.5, -3.5), (4.5, -3.5), (4.5, 3.5), (-4.5, 3.5)],
    [(-5, -3.5), (4.5, -4), (5.5, 3.5), (0, 4.5), (-4.5, 3.5)],
)
SLABS = (
    None,
    {"rigid": True},
    {"rigid": True, "contact": False},
    {"thickness": 0.9, "young": 3e7},
)


def analyse(case, angle, shift, order):
    random = np.random.default_rng(case["seed"])
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    at = (pf.grid((2, 2), (6, 4)) + random.uniform(-0.8, 0.8, (4, 2))) @ turn + shift
    group = pf.Piles(
        at[order],
        diameter=random.choice([0.6, 1.0], 4)[order],
        length=random.choice([4.0, 7.5], 4)[order],
        young=3e7,
        rake=(np.array([8.0, 0, 0, 0]) * case["sideways"])[order],
        azimuth=200 + np.degrees(angle),
    )
    horizontal = random.uniform(-200, 200, 2) @ turn * case["sideways"]
    parts = [group, pf.PointLoad(at[1], vertical=900, horizontal=horizontal, diameter=0.5)]
    if case["slab"]:
        parts += [pf.Raft(outline=case["outline"] @ turn + shift, **case["slab"]), pf.Pressure(30)]
    result = solve(*parts, ground=case["ground"], mesh=pf.Mesh(refinement=0.5, raft_size=2.5))
    assert result.equilibrium_error < 1e-8
    heads = {name: result.piles[name][np.argsort(order)] for name in result.piles.columns}
    shear = np.column_stack([heads["shear_x"], heads["shear_y"]]) @ turn.T
    return heads["settlement"], np.column_stack([heads["axial"], shear])


@settings(max_examples=16, deadline=None, derandomize=True, database=None)
@given(
    case=st.fixed_dictionaries(
        {
            "seed": st.integers(0, 1000),
            "slab": st.sampled_from(SLABS),
            "outline": st.sampled_from(OUTLINES),
            "ground": st.sampled_from([UNIFORM, LAYERED]),
            "sideways": st.booleans(),
        }
    ),
    angle=st.floats(0.1, 6.2),
    shift=st.tuples(st.floats(-2000, 2000), st.sampled_from([-30.0, 1e4, 4.1e6])),
    order=st.permutations(range(4)),
)
def test_translation_rotation_and_reordering(case, angle, shift, order):
    settlement, forces = analyse(case, 0.0, (0, 0), [0, 1, 2, 3])
    moved_settlement, moved_forces = analyse(case, angle, shift, list(order))
    assert moved_settlement == pytest.approx(settlement, rel=1e-4)
    assert moved_forces == pytest.approx(forces, abs=1e-4 * np.abs(forces).max())
