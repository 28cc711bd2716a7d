"""The compressed operator and its iterative solver against the dense path."""

import numpy as np
import pytest
from foundations import UNIFORM, cap, model_of, piles

import pilefem as pf

LAYERS = pf.Ground(
    [pf.Layer(thickness=6, young=1e4, damping=0.04), pf.Layer(young=6e4, damping=0.02)]
)


def scattered(count, spacing):
    jitter = np.random.default_rng(1).uniform(-0.2, 0.2, (count**2, 2))
    return pf.grid((count, count), spacing) + spacing * jitter


def both(solver, *parts, **settings):
    return (
        solver.solve(model_of(*parts, ground_operator=operator, **settings))
        for operator in ("dense", "compressed")
    )


def raft(size):
    return pf.Raft(size=(size, size), thickness=1.5, young=3e7)


@pytest.mark.parametrize(
    ("slab", "group", "ground"),
    [
        (raft(30), piles(scattered(10, 3), length=25), UNIFORM),
        (cap(35), piles(scattered(14, 2.5), length=25), UNIFORM),
        (cap(30), piles(scattered(8, 3), length=np.resize([12, 17.5, 25], 64)), LAYERS),
    ],
)
def test_vertical_loads(slab, group, ground):
    dense, compressed = both(pf.Static(), slab, group, pf.Pressure(200), ground=ground)
    assert compressed.settlement == pytest.approx(dense.settlement, rel=1e-3)
    assert compressed.piles["axial"] == pytest.approx(dense.piles["axial"], rel=1e-3)
    assert compressed.equilibrium_error < 1e-8


def test_horizontal_load_and_moment():
    load = pf.PointLoad((1, 2), vertical=3e4, horizontal=(3e3, 2e3), moment=(0, 1e4, 0), diameter=3)
    parts = raft(12), piles(scattered(4, 3)), load
    dense, compressed = both(pf.Static(), *parts, ground=LAYERS, mesh=pf.Mesh(raft_size=1.5))
    assert compressed.settlement == pytest.approx(dense.settlement, rel=1e-3)
    exact, ours = (
        np.column_stack([each.piles[key] for key in ("axial", "shear_x", "shear_y")])
        for each in (dense, compressed)
    )
    for load in (np.s_[:, :1], np.s_[:, 1:]):
        error = np.linalg.norm((ours - exact)[load], axis=1)
        assert (error < 1e-3 * np.linalg.norm(exact[load], axis=1)).all()


def test_impedance():
    dense, compressed = both(pf.Impedance([3.0]), piles(scattered(4, 4), length=10), ground=LAYERS)
    scale = np.sqrt(np.abs(np.diag(dense.matrices[0])))
    assert np.abs((compressed.matrices - dense.matrices) / np.outer(scale, scale)).max() < 1e-3
    assert compressed.kinematic == pytest.approx(dense.kinematic, abs=1e-3)


def test_large_models_are_compressed_without_being_asked():
    system = model_of(cap(100), piles(pf.grid((30, 30), 3))).assemble()
    assert system.boundary.compressed


def test_slipping_piles():
    group = piles(scattered(6, 3), limits=pf.Limits(shaft_friction=30, tip_bearing=1500))
    solver = pf.NonlinearStatic([pf.Stage(steps=3)])
    dense, compressed = both(solver, cap(18), group, pf.Pressure(160))
    assert dense.interfaces["slipped"].mean() > 0.3
    assert compressed.settlement == pytest.approx(dense.settlement, rel=1e-3)
    assert compressed.piles["axial"] == pytest.approx(dense.piles["axial"], rel=1e-3)
