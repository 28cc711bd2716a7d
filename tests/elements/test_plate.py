import numpy as np
import pytest
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve

from pilefem import InputError
from pilefem.elements.membrane import RaftMembrane
from pilefem.elements.plate import RaftPlate
from pilefem.model.meshing import mesh_outline
from pilefem.model.rigid import rigid_motion

YOUNG, POISSON = 2e7, 0.25


def grid(corners, count, length=1.0, width=1.0, jitter=0.0):
    mesh = mesh_outline(shapely.box(0, 0, 1, 1), 1 / count)
    plan, (cells,) = mesh.points.round(12), mesh.cells
    inside = ((plan > 0) & (plan < 1)).all(axis=1)
    plan[inside] += np.random.default_rng(1).uniform(-1, 1, (inside.sum(), 2)) * jitter / count
    if corners == 3:
        cells = np.concatenate([cells[:, :3], cells[:, [0, 2, 3]]])
    return np.column_stack([plan * (length, width), np.zeros(len(plan))]), cells, inside


def assemble(element, points, kind="stiffness"):
    matrices = getattr(element, kind)(points[element.nodes])
    index = (3 * element.nodes[..., None] + np.arange(3)).reshape(len(element), -1)
    rows, columns = np.broadcast_arrays(index[:, :, None], index[:, None])
    return sparse.csr_array((matrices.ravel(), (rows.ravel(), columns.ravel())))


def solve(element, points, held, values, load):
    stiffness, free, motion = assemble(element, points), ~held.ravel(), (values * held).ravel()
    motion[free] = spsolve(stiffness[free][:, free], (load.ravel() - stiffness @ motion)[free])
    motion = motion.reshape(-1, 3)
    local = motion[element.nodes].reshape(len(element), -1)
    outputs = element.outputs(points[element.nodes], local, None)
    return motion, {name: output.values for name, output in outputs.items()}


@pytest.mark.parametrize("corners", [3, 4])
@pytest.mark.parametrize(("kind", "used"), [(RaftPlate, [2, 3, 4]), (RaftMembrane, [0, 1, 5])])
@pytest.mark.parametrize("skew", [0, 0.2])
def test_only_rigid_motion_is_free_and_carries_the_mass(kind, used, corners, skew):
    points = np.array([[0, 0, 0], [2, skew, 0], [2 - skew, 1 + 2 * skew, 0], [-skew, 1, 0]])[
        :corners
    ]
    element = kind([np.arange(corners)], 0.4, YOUNG, POISSON, 2.5)
    stiffness = element.stiffness(points[None])[0]
    rigid = rigid_motion(points)[:, used][:, :, used].reshape(-1, 3)
    assert np.abs(stiffness @ rigid).max() < 1e-12 * stiffness.max()
    assert np.linalg.eigvalsh(stiffness)[3] > 1e-4 * stiffness.max()
    mass = rigid[:, 0] @ element.mass(points[None])[0] @ rigid[:, 0]
    assert mass == pytest.approx(shapely.Polygon(points).area * 0.4 * 2.5)


@pytest.mark.parametrize("corners", [3, 4])
@pytest.mark.parametrize("thickness", [0.001, 0.5])
def test_plate_patch(corners, thickness):
    points, cells, inside = grid(corners, 3, jitter=0.25)
    x, y, _ = points.T
    exact = np.column_stack([x**2 + 3 * x * y + 2 * y**2, 3 * x + 4 * y, -2 * x - 3 * y])
    plate = RaftPlate(cells, thickness, YOUNG, POISSON)
    motion, found = solve(plate, points, np.tile(~inside[:, None], 3), exact, 0 * exact)
    rigidity = YOUNG * thickness**3 / 12 / (1 - POISSON**2)
    assert motion == pytest.approx(exact, abs=1e-9)
    assert found["moment_x"] == pytest.approx(rigidity * (2 + 4 * POISSON))
    assert found["moment_xy"] == pytest.approx(rigidity * 3 * (1 - POISSON))
    assert np.abs(found["shear_x"]).max() < 1e-7 * rigidity


@pytest.mark.parametrize("corners", [3, 4])
def test_membrane_patch_with_free_drilling(corners):
    points, cells, inside = grid(corners, 3, jitter=0.25)
    x, y, _ = points.T
    exact = np.column_stack([x + 2 * y, 5 * x - 3 * y, np.full_like(x, 1.5)])
    held = np.column_stack([~inside, ~inside, np.zeros_like(inside)])
    motion, found = solve(RaftMembrane(cells, 0.5, YOUNG, POISSON), points, held, exact, 0 * exact)
    assert motion == pytest.approx(exact, abs=1e-9)
    assert found["force_xy"] == pytest.approx(0.5 * YOUNG / (2 + 2 * POISSON) * 7)


def sine_load_errors(corners, count, thickness, jitter=0.0):
    """Errors in deflection, moment and shear against Navier's solution for a Mindlin plate."""
    points, cells, inside = grid(corners, count, jitter=jitter)
    plate = RaftPlate(cells, thickness, YOUNG, POISSON, 1 / thickness)
    shape = np.sin(np.pi * points[:, :2]).prod(axis=1)
    load = assemble(plate, points, "mass") @ np.outer(shape, [-1, 0, 0]).ravel()
    held = np.column_stack([~inside, points[:, 0] % 1 == 0, points[:, 1] % 1 == 0])
    motion, found = solve(plate, points, held, np.zeros(held.shape), load)
    bending = 12 * (1 - POISSON**2) / (YOUNG * thickness**3 * 4 * np.pi**4)
    shearing = 2.4 * (1 + POISSON) / (YOUNG * thickness * 2 * np.pi**2)
    x, y, _ = np.pi * points[cells].mean(axis=1).T
    pairs = [
        (-motion[:, 0], (bending + shearing) * shape),
        (found["moment_x"], (1 + POISSON) / (4 * np.pi**2) * np.sin(x) * np.sin(y)),
        (found["shear_x"], np.cos(x) * np.sin(y) / (2 * np.pi)),
    ]
    return np.array([np.linalg.norm(ours - exact) / np.linalg.norm(exact) for ours, exact in pairs])


@pytest.mark.parametrize("corners", [3, 4])
@pytest.mark.parametrize("thickness", [0.001, 0.05, 0.3])
def test_plate_converges_thin_and_thick(corners, thickness):
    coarse, fine = (sine_load_errors(corners, count, thickness) for count in (8, 16))
    assert fine[0] < coarse[0] / 3
    assert (fine < [0.02, 0.05, 0.05 if corners == 4 else 0.12]).all()


@pytest.mark.parametrize(("corners", "count", "tolerance"), [(4, 4, 0.03), (3, 32, 0.05)])
def test_membrane_cantilever_matches_the_timoshenko_beam(corners, count, tolerance):
    points, cells, _ = grid(corners, count, length=5.0)
    load, tip = np.zeros((len(points), 3)), points[:, 0] == 5
    load[tip, 1] = 1 / tip.sum()
    held = np.tile(points[:, :1] == 0, 3)
    motion, _ = solve(RaftMembrane(cells, 1, YOUNG, 0), points, held, 0 * load, load)
    assert motion[tip, 1].mean() == pytest.approx((4 * 5**3 + 2.4 * 5) / YOUNG, rel=tolerance)


def test_clockwise_cells_are_refused():
    points, cells, _ = grid(4, 1)
    with pytest.raises(InputError, match="counter-clockwise"):
        RaftPlate(cells[:, ::-1], 1, YOUNG, POISSON).stiffness(points[cells[:, ::-1]])
