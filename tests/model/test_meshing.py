import meshio
import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree
from shapely import affinity

from pilefem import InputError
from pilefem.model.meshing import mesh_outline, read_plan_mesh
from pilefem.model.meshing.plan_mesh import corner_sines
from pilefem.model.outline import Outlined

ELL = [(0, 0), (30, 0), (30, 12), (14, 12), (14, 25), (0, 25)]
SHAPES = [
    Outlined(size=(30, 20)),
    Outlined(diameter=20),
    Outlined(outline=ELL, holes=[[(4, 4), (8, 4), (8, 8), (4, 8)]]),
    Outlined(outline=[(0, 0), (31, 2), (24, 19), (12, 11), (3, 22)]),
]


def centres(mesh):
    return np.concatenate([mesh.points[block].mean(axis=1) for block in mesh.cells])


def same_points(first, second):
    return len(first) == len(second) and KDTree(first).query(second)[0].max() < 1e-6


def random_outline(seed):
    random = np.random.default_rng(seed)

    def star(count, radius):
        angles = np.sort(random.uniform(0, 2 * np.pi, count))
        radii = radius * random.uniform(0.3, 1, (count, 1))
        return radii * np.column_stack([np.cos(angles), np.sin(angles)])

    shape = shapely.Polygon(star(random.integers(3, 15), 20))
    for _ in range(3):
        hole = shapely.Polygon(star(random.integers(3, 7), 4) + random.uniform(-8, 8, 2))
        if shape.is_valid and hole.is_valid and shape.contains_properly(hole):
            shape = shape.difference(hole)
    return shape


def check_mesh(mesh, shape):
    cells = [mesh.points[block] for block in mesh.cells]
    assert min(corner_sines(block).min() for block in cells) > 0
    area = sum(shapely.area(shapely.polygons(block)).sum() for block in cells)
    assert area == pytest.approx(shape.area, rel=1e-7)
    sides = np.concatenate(
        [np.stack([b, np.roll(b, -1, axis=1)], axis=-1).reshape(-1, 2) for b in mesh.cells]
    )
    sides, uses = np.unique(np.sort(sides, axis=1), axis=0, return_counts=True)
    free = shapely.linestrings(mesh.points[sides[uses == 1]])
    assert shapely.length(free).sum() == pytest.approx(shape.length, rel=1e-7)
    assert shapely.distance(shape.boundary, shapely.centroid(free)).max() < 1e-7


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 10**6), st.floats(1.5, 12), st.sampled_from([None, 0.05, 0.3]))
def test_random_outlines_get_conforming_convex_cells(seed, size, edge):
    shape = random_outline(seed)
    assume(shape.is_valid)
    keep = np.random.default_rng(seed).uniform(-15, 15, (12, 2))
    check_mesh(mesh_outline(shape, size, edge_size=edge and edge * size, keep=keep), shape)


@pytest.mark.parametrize("shape", SHAPES)
def test_mesh_moves_with_the_outline_whatever_the_order_of_kept_points(shape):
    def move(geometry):
        return affinity.translate(affinity.rotate(geometry, 37, origin=(0, 0)), 1234.5, -987.6)

    def moved(points):
        return shapely.get_coordinates(move(shapely.multipoints(points)))

    keep = np.array([(2.6, 2.7), (-3, 1), (11, 5)])
    mesh = mesh_outline(shape.polygon, 2.5, edge_size=0.2, keep=keep)
    other = mesh_outline(move(shape.polygon), 2.5, edge_size=0.2, keep=moved(keep[::-1]))
    check_mesh(mesh, shape.polygon)
    assert same_points(moved(centres(mesh)), centres(other))


@pytest.mark.parametrize("shape", SHAPES[:2])
@pytest.mark.parametrize("size", [1.3, 2, 2.5, 4, 9])
def test_symmetric_shapes_get_symmetric_meshes(shape, size):
    found = centres(mesh_outline(shape.polygon, size, edge_size=size / 10))
    assert same_points(found, found * (-1, 1))
    assert same_points(found, found * (1, -1))


def test_regular_piles_get_nodes_and_irregular_ones_add_few_cells():
    square, piles = shapely.box(-15, -15, 15, 15), [(x, y) for x in (-10, 0, 10) for y in (-7, 7)]
    assert KDTree(mesh_outline(square, 3, keep=piles).points).query(piles)[0].max() < 1e-9
    crowd = np.random.default_rng(0).uniform(-14, 14, (1000, 2))
    for shape in (square, Outlined(diameter=30).polygon):
        plain, kept = (len(centres(mesh_outline(shape, 2, keep=keep))) for keep in (None, crowd))
        assert kept < 1.5 * plain


def test_absurd_size_is_refused_with_the_estimate():
    with pytest.raises(InputError, match=r"900,\d+,\d+ cells"):
        mesh_outline(shapely.box(0, 0, 30, 30), 0.001)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "exactly one of size, diameter, outline"),
        ({"outline": [(0, 0), (2, 2), (2, 0), (0, 2)]}, r"outline: crosses .* \(1, 1\)"),
        ({"outline": [(0, 0), (1, 1), (2, 2)]}, "outline: encloses no area"),
        ({"outline": [(0, 0), (1, 1)]}, "at least three"),
        ({"size": (4, 4), "holes": [[(1, 1), (3, 1), (1, 3)]]}, r"holes\[0\]: reaches outside"),
    ],
)
def test_bad_outlines_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        Outlined(**keys)


def test_circle_keeps_its_area():
    assert Outlined(diameter=2).polygon.area == pytest.approx(np.pi)


POINTS = np.array([(0, 0, 0), (9, 9, 9), (2, 0, 0), (2, 1, 0), (0, 1, 0), (3, 0, 0)], float)


def test_file_is_oriented_and_trimmed(tmp_path):
    cells = [("quad", [[0, 4, 3, 2]]), ("triangle", [[2, 5, 3]]), ("line", [[0, 1]])]
    meshio.write_points_cells(tmp_path / "raft.vtu", POINTS, cells)
    mesh = read_plan_mesh(tmp_path / "raft.vtu")
    assert len(mesh.points) == 5
    check_mesh(mesh, shapely.Polygon([(0, 0), (3, 0), (2, 1), (0, 1)]))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ([("tetra", [[0, 1, 2, 3]])], "holds tetra"),
        ([("triangle", [[0, 1, 2]])], "x-y plane"),
        ([("quad", [[0, 3, 2, 4]])], "not convex"),
        ([("triangle", [[0, 2, 3], [0, 2, 4]])], "overlap"),
        (None, "not a mesh"),
    ],
)
def test_unusable_files_are_named(tmp_path, cells, message):
    path = tmp_path / "raft.vtu"
    if cells:
        meshio.write_points_cells(path, POINTS, cells)
    else:
        path.write_text("no mesh")
    with pytest.raises(InputError, match=rf"raft\.vtu: .*{message}"):
        read_plan_mesh(path)
