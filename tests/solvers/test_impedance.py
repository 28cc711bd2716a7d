"""Impedance, kinematic and harmonic response."""

import numpy as np
import pytest
from foundations import COARSE, cap, model_of, piles, solve

import pilefem as pf

SOIL = {"shear_wave_velocity": 100.0, "poisson": 0.4, "density": 1.75, "damping": 0.05}
DAMPED = pf.Ground([pf.Layer(**SOIL)])
SHEAR = 1.75e4
PAIR = piles([(0, 0), (2, 2.5)], length=[10, 13])


def sweep(frequencies, *parts, ground=DAMPED, **settings):
    return pf.Impedance(frequencies).solve(model_of(*parts, ground=ground, **settings))


def difference(first, second):
    """The largest difference of any term, over the diagonal terms of its row and column."""
    scale = np.sqrt(np.abs(np.diagonal(second, axis1=-2, axis2=-1)))
    return np.abs((first - second) / scale[..., None] / scale[..., None, :]).max()


def test_equal_layers_reproduce_mindlin():
    layers = pf.Ground(
        [pf.Layer(thickness=4, **SOIL), pf.Layer(thickness=7, **SOIL), pf.Layer(**SOIL)]
    )
    layered = sweep([0], PAIR, ground=layers, greens_function=pf.Layered(layers))
    uniform = sweep([0], PAIR)
    assert uniform.choices["greens_function"] == "Mindlin"
    assert difference(layered.matrices, uniform.matrices) < 0.005


def test_splitting_a_layer_changes_nothing():
    stiff = pf.Layer(young=3e5, damping=0.02)
    whole = pf.Ground([pf.Layer(thickness=9, **SOIL), stiff])
    split = pf.Ground([pf.Layer(thickness=3.7, **SOIL), pf.Layer(thickness=5.3, **SOIL), stiff])
    first, second = (sweep([0, 5], PAIR, ground=ground).matrices for ground in (whole, split))
    assert difference(first, second) < 0.005


def test_the_harmonic_solution_tends_to_the_static_and_never_gives_energy_back():
    elastic = pf.Ground([pf.Layer(**{**SOIL, "damping": 0})])
    matrices = sweep([0, 0.002, 2, 8, 16], PAIR, ground=elastic).matrices
    assert not matrices[0].imag.any()
    assert difference(matrices[1], matrices[0]) < 0.002
    assert np.linalg.eigvalsh(matrices[2:].imag).min() > 0


def test_reciprocity_between_two_piles():
    def response(load):
        solver = pf.Harmonic([6.0])
        model = model_of(PAIR, load, ground=DAMPED)
        return solver.solve(model).displacement[0, model.assemble(max_frequency=6.0).pile_heads]

    pushed = response(pf.PointLoad((0, 0), horizontal=(1, 0)))
    lifted = response(pf.PointLoad((2, 2.5), vertical=-1))
    assert pushed[1, 2] == pytest.approx(lifted[0, 0], rel=1e-6)


def test_a_group_at_five_diameters_peaks_above_the_sum_of_its_piles():
    # Kaynia and Kausel, "Dynamic behavior of pile groups": L/d = 15, Ep/Es = 1000.
    hertz = np.array([0, 0.3, 0.6, 0.65, 0.7]) * 100 / (2 * np.pi)
    young = 2800 * SHEAR
    single = sweep([0], piles(young=young)).matrices[0].real
    group = sweep(hertz, piles(pf.grid((3, 3), 5), young=young), mesh=COARSE).matrices.real
    vertical = group[:, 2, 2] / (9 * single[2, 2])
    assert vertical[0] < 0.5 and vertical[1] < 1 < 3 < vertical.max()
    assert group[:, 0, 0].max() > 9 * single[0, 0]


def test_a_distant_origin_only_shifts_the_matrix():
    here = sweep([4], piles()).matrices[0]
    there = sweep([4], piles([(300, -200)])).matrices[0]
    shift = np.eye(6)
    shift[:3, 3:] = np.cross(np.eye(3), [300, -200, 0]).T
    assert difference(there, shift.T @ here @ shift) < 1e-8


def test_a_pinned_pile_sways_as_a_free_headed_one():
    matrix = sweep([0], cap(), piles(head="pinned")).matrices[0].real
    free = solve(piles(), pf.PointLoad((0, 0), horizontal=(1, 0)), ground=DAMPED)
    assert matrix[0, 0] == pytest.approx(1 / free.displacement[0, 0])
    assert not matrix[3:].any()


def test_a_stiff_flexible_raft_has_the_rigid_ones_impedance_and_rides_the_wave():
    mesh = pf.Mesh(raft_size=2)
    rigid, stiff = (
        sweep([5], pf.Raft(outline=[(1, 0), (5, 0), (5, 4), (1, 4)], **kind), mesh=mesh)
        for kind in ({"rigid": True}, {"thickness": 4, "young": 1e9, "density": 2.5})
    )
    assert difference(stiff.matrices, rigid.matrices) < 0.005
    assert rigid.kinematic[0] == pytest.approx(np.eye(6)[:, :2], abs=1e-6)


def test_a_fixed_head_bends_with_a_long_wave():
    # A long pile follows the free field, whose curvature at the surface is (ω/Vs)².
    held = pf.Support(at=[(0, 0)], dofs=["ry"])
    model = model_of(piles(length=30, density=1.75), held, ground=DAMPED)
    peaks = pf.Harmonic([0.5], excitation="shear-wave-x").solve(model).summary["peaks"]
    assert peaks["head_0_ux"] == pytest.approx(1, rel=0.005)
    assert peaks["pile_moment"] == pytest.approx(2.5e7 * np.pi / 64 * (np.pi / 100) ** 2, rel=0.05)


def test_a_structure_on_top_matches_the_substructure_method():
    frequencies = np.array([1.5, 4.0])
    foundation = sweep(frequencies, cap(7), PAIR)
    model = model_of(cap(7), PAIR, ground=DAMPED)
    top = model.add_nodes([0, 0, 6])
    model.add(pf.Joint(top))
    model.add(pf.PointMass([top], 300))
    direct = pf.Harmonic(frequencies, excitation="shear-wave-x").solve(model).displacement[:, 0, :3]
    arm = np.hstack([np.eye(3), np.cross(np.eye(3), [0, 0, 6]).T])
    dynamic = (
        foundation.matrices - (2 * np.pi * frequencies[:, None, None]) ** 2 * 300 * arm.T @ arm
    )
    motion = np.linalg.solve(dynamic, foundation.matrices @ foundation.kinematic[..., :1])
    assert direct == pytest.approx((arm @ motion)[..., 0], rel=1e-6)


def test_frequency_refines_the_mesh_or_is_refused():
    coarse = pf.Mesh(pile_segment=5, refinement=0.5)
    fine = pf.Mesh(refinement=2)
    first, second = (sweep([25], piles(), mesh=mesh).matrices for mesh in (coarse, fine))
    assert difference(first, second) < 0.02
    with pytest.raises(pf.InputError, match=r"stay below 47\.7 Hz"):
        sweep([60], piles())
