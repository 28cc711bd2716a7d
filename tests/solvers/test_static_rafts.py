"""Rafts under static load."""

import meshio
import numpy as np
import pytest
from foundations import COARSE, POISSON, YOUNG, piles, solve
from scipy.special import j1

import pilefem as pf

PLANE_STRAIN = YOUNG / (1 - POISSON**2)
CONCRETE = {"young": 3e7, "poisson": 0.2}


def test_a_rigid_disc_has_boussinesqs_settlement_pressure_and_bowl():
    result = solve(pf.Raft(diameter=10, rigid=True), pf.PointLoad((0, 0), vertical=1000))
    settlement = 1000 / (10 * PLANE_STRAIN)
    assert result.settlement == pytest.approx(settlement, rel=3e-3)
    radius = np.hypot(result.raft["x"], result.raft["y"])
    inner = radius < 3.5
    punch = 1000 / (2 * np.pi * 5 * np.sqrt(25 - radius[inner] ** 2))
    assert np.sqrt(np.mean((result.raft["contact_pressure"][inner] / punch - 1) ** 2)) < 0.03
    expected = settlement * np.array([1, 1 / 3, (np.pi / 4 + 0.5 / (2 - 2 * POISSON)) * 2 / np.pi])
    assert result.ground_settlement([(1, 1, 0), (10, 0, 0), (0, 0, 5)]) == pytest.approx(
        expected, rel=5e-3
    )


@pytest.mark.filterwarnings("ignore:raft elements")
def test_a_limp_raft_settles_as_a_uniform_pressure_does():
    raft = pf.Raft(size=(10, 10), thickness=0.02, **CONCRETE)
    result = solve(raft, pf.Pressure(50), mesh=pf.Mesh(raft_size=0.7))
    centre = 500 / PLANE_STRAIN * 4 / np.pi * np.arcsinh(1)
    assert result.settlement.max() == pytest.approx(centre, rel=5e-3)
    assert np.median(result.raft["contact_pressure"]) == pytest.approx(50, rel=0.02)


def test_a_column_on_a_wide_raft_matches_the_infinite_plate():
    # Timoshenko and Woinowsky-Krieger, "Theory of Plates and Shells", section 61.
    rigidity = 3e7 * 0.3**3 / (12 * 0.96)
    length = np.cbrt(2 * rigidity / PLANE_STRAIN)
    column = pf.PointLoad((0, 0), vertical=100, diameter=0.4)
    result = solve(pf.Raft(size=(22, 22), thickness=0.3, **CONCRETE), column)
    # The settlement, by Hankel transform, includes the plate's shear and the column's width.
    k = np.geomspace(1e-4, 1e3, 20001)
    plate = 1 / (1 / (rigidity * k**4) + 1 / (5 / 6 * 1.25e7 * 0.3 * k**2))
    spectrum = 100 * j1(0.2 * k) / (0.2 * np.pi) / (plate + PLANE_STRAIN * k / 2)
    assert result.settlement.max() == pytest.approx(np.trapezoid(spectrum, k), rel=0.02)
    cell = result.raft["moment_x"].argmax()
    offset = np.hypot(result.raft["x"][cell], result.raft["y"][cell]) / 0.2
    exact = 1.2 * 100 / (4 * np.pi) * (np.log(length / 0.2) + 0.616 - offset**2 / 2)
    assert offset < 1 and result.raft["moment_x"][cell] == pytest.approx(exact, rel=0.1)


def test_a_slab_on_supports_is_a_beam():
    slab = pf.Raft(size=(10, 1), thickness=0.2, young=3e7, poisson=0, contact=False)
    ends = pf.Support(at=[(x, y) for x in (-5, 5) for y in (-0.3, 0.3)], dofs=["uz"])
    line = pf.LineLoad([(0, -0.5), (0, 0.5)], vertical=8, case="line")
    result = solve(slab, ends, pf.Pressure(2), line)
    rigidity = 3e7 * 0.2**3 / 12
    assert result.settlement.max() == pytest.approx(5 * 2e4 / (384 * rigidity), rel=5e-3)
    assert result.raft["moment_x"].max() == pytest.approx(25, rel=5e-3)
    assert result.angular_distortion == pytest.approx(2e3 / (24 * rigidity), rel=0.01)
    assert result.tables["reactions"]["force_z"] == pytest.approx([5] * 4, rel=1e-6)
    assert result.cases["line"].settlement.max() == pytest.approx(8e3 / (48 * rigidity), rel=5e-3)


def test_a_thick_raft_with_a_hole_behaves_as_a_rigid_one():
    shape = {
        "outline": [(0, 0), (12, 1), (11, 9), (1, 8)],
        "holes": [[(5, 4), (7, 4), (7, 6), (5, 6)]],
    }
    patch = pf.Pressure(80, outline=[(2, 2), (8, 2), (8, 7), (2, 7)], horizontal=(10, 5))
    group = piles([(2, 2), (10, 3), (9, 7)], length=8)
    stiff, rigid = (
        solve(pf.Raft(**shape, **kind), group, patch, mesh=pf.Mesh(raft_size=1))
        for kind in ({"thickness": 15, "young": 1e9}, {"rigid": True})
    )
    assert stiff.summary["load"]["vertical"] == pytest.approx(80 * 26)
    for column in ("axial", "shear_x", "settlement", "moment_y"):
        largest = np.abs(rigid.piles[column]).max()
        assert stiff.piles[column] == pytest.approx(rigid.piles[column], abs=0.02 * largest)
    assert max(stiff.equilibrium_error, rigid.equilibrium_error) < 1e-8


def test_a_mesh_file_gives_what_the_automatic_mesh_gives(tmp_path):
    line = -4 * np.cos(np.linspace(0, np.pi, 13))
    points = np.array([(x, y, 0) for x in line for y in line])
    first = np.array([13 * i + j for i in range(12) for j in range(12)])[:, None]
    quads = first + np.array([0, 13, 14, 1])
    triangles = quads[:72][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    meshio.write_points_cells(
        tmp_path / "raft.vtu", points, [("triangle", triangles), ("quad", quads[72:])]
    )
    read, made = (
        solve(
            pf.Raft(**shape, thickness=0.8, **CONCRETE), piles(pf.grid((2, 2), 5)), pf.Pressure(50)
        )
        for shape in ({"mesh_file": tmp_path / "raft.vtu"}, {"size": (8, 8)})
    )
    assert read.piles["axial"] == pytest.approx(made.piles["axial"], rel=0.015)
    assert read.settlement.max() == pytest.approx(made.settlement.max(), rel=0.01)


def test_a_raft_on_springs_has_the_stiffness_of_its_equivalent_disc():
    result = solve(
        pf.Raft(diameter=10, rigid=True),
        pf.Pressure(40),
        ground_model=pf.LoadTransfer(),
        mesh=COARSE,
    )
    assert result.settlement == pytest.approx(100 * np.pi / PLANE_STRAIN, rel=1e-3)


def test_a_piled_raft_converges():
    parts = pf.Raft(size=(10, 10), thickness=0.8, **CONCRETE), piles(), pf.Pressure(20)
    results = [solve(*parts, mesh=pf.Mesh(refinement=r)) for r in (0.3, 0.6, 1.2)]
    steps = np.abs(np.diff([result.settlement.max() for result in results]))
    assert steps[1] < steps[0] / 2
    assert results[1].pile_load_share == pytest.approx(results[2].pile_load_share, abs=0.004)


def test_a_saved_result_still_gives_ground_settlement(tmp_path):
    ground = pf.Ground([pf.Layer(thickness=20, young=1e4, young_gradient=500)], base="rock")
    result = solve(piles(), pf.PointLoad((0, 0), vertical=100), ground=ground)
    pf.save_result(result, tmp_path / "pile.npz")
    loaded = pf.load_result(tmp_path / "pile.npz")
    assert loaded.ground_settlement([(0.5, 0, 7), (3, 0, 20)]) == pytest.approx(
        [np.interp(7, *(result.tables["pile_profiles"][k] for k in ("depth", "settlement"))), 0],
        rel=0.01,
    )
