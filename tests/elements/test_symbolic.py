import pickle
from itertools import product

import numpy as np
import pytest
import sympy

import pilefem as pf

ENDS = np.array([[0.0, 0, 0], [2, 3, 6]])


class Truss(pf.SymbolicElement):
    cell_type, dofs = "line", ("ux", "uy", "uz")

    @staticmethod
    def shape_functions(xi):
        return [(1 - xi) / 2, (1 + xi) / 2]

    @staticmethod
    def strain_energy(point, rigidity):
        slope = point.along(point.displacement)
        return rigidity * (point.axis.dot(slope) + slope.dot(slope) / 2) ** 2 / 2


class Strap(Truss):
    @staticmethod
    def strain_energy(point, rigidity):
        return rigidity * sympy.Max(point.axis.dot(point.along(point.displacement)), 0) ** 2 / 2


class Hermite(Truss):
    dofs = ("uy", "rz")

    @staticmethod
    def deflection(point):
        (xi,), span = point.natural, point.nodes[1, 0] - point.nodes[0, 0]
        return sum(
            (1 + side * xi) ** 2 * ((2 - side * xi) * w / 4 + (xi - side) * span * slope / 8)
            for side, (w, slope) in zip((-1, 1), point.nodal.tolist(), strict=True)
        )

    @staticmethod
    def strain_energy(point, rigidity):
        return rigidity * point.along(point.along(Hermite.deflection(point))) ** 2 / 2

    @staticmethod
    def kinetic_energy(point, mass_per_length):
        return mass_per_length * Hermite.deflection(point) ** 2 / 2


class Tetrahedron(pf.SymbolicElement):
    cell_type, dofs, gauss_points = "tetra", ("ux", "uy", "uz"), 2

    @staticmethod
    def shape_functions(r, s, t):
        return [1 - r - s - t, r, s, t]

    @staticmethod
    def strain_energy(point, lame, shear):
        gradient = point.gradient(point.displacement)
        strain = (gradient + gradient.T) / 2
        return lame * strain.trace() ** 2 / 2 + shear * (strain * strain).trace()


CORNERS = np.array(list(product((-1, 1), repeat=3)))


class Brick(Tetrahedron):
    cell_type = "hexahedron"

    @staticmethod
    def shape_functions(r, s, t):
        return [(1 + i * r) * (1 + j * s) * (1 + k * t) / 8 for i, j, k in CORNERS.tolist()]


class ShearLayer(pf.SymbolicElement):
    cell_type, dofs = "triangle", ("uz",)

    @staticmethod
    def shape_functions(r, s):
        return [1 - r - s, r, s]

    @staticmethod
    def strain_energy(point, tension):
        slope = point.gradient(point.displacement[0])
        return tension * slope.dot(slope) / 2


def test_a_truss_has_the_textbook_stiffness_mass_and_large_strain_force():
    truss, axis = Truss([[0, 1]], rigidity=70.0, distributed_mass=3.0), ENDS[1] / 7
    pair = np.array([[1, -1], [-1, 1]])
    np.testing.assert_allclose(
        truss.stiffness(ENDS[None])[0], np.kron(pair, np.outer(axis, axis)) * 10
    )
    np.testing.assert_allclose(truss.mass(ENDS[None])[0], np.kron([[7, 3.5], [3.5, 7]], np.eye(3)))
    force = truss.respond(ENDS[None], ENDS.reshape(1, 6), None)[0]  # stretched to twice its length
    np.testing.assert_allclose(force[0, 3:], 70 * 1.5 * 2 * axis)
    assert truss.nonlinear
    pf.check_element(truss, ENDS, displacement=1.0)


def test_an_energy_with_a_kink_gives_a_one_sided_element():
    strap = Strap([[0, 1], [0, 1]], rigidity=[5.0, 9.0])
    motion = np.outer([0.1, -0.1], ENDS.ravel())
    force = strap.respond(np.array([ENDS, ENDS]), motion, None)[0]
    np.testing.assert_allclose(np.linalg.norm(force[:, 3:], axis=1), [0.5, 0])
    assert strap.mass(ENDS[None]) is None


def test_own_interpolation_gives_the_hermite_beam():
    beam, ends = Hermite([[0, 1]], rigidity=8.0, mass_per_length=210.0), np.outer([1, 3], [1, 0, 0])
    stiffness = [[12, 12, -12, 12], [12, 16, -12, 8], [-12, -12, 12, -12], [12, 8, -12, 16]]
    mass = [[156, 44, 54, -26], [44, 16, 26, -12], [54, 26, 156, -44], [-26, -12, -44, 16]]
    np.testing.assert_allclose(beam.stiffness(ends[None])[0], stiffness)
    np.testing.assert_allclose(beam.mass(ends[None])[0], mass)
    assert not beam.nonlinear
    pf.check_element(beam, ends)


@pytest.mark.parametrize(
    ("kind", "natural", "size"), [(Tetrahedron, np.eye(4)[:, 1:], 1 / 6), (Brick, CORNERS, 8)]
)
def test_skewed_solids_pass_the_patch_test(kind, natural, size):
    skew, gradient = np.eye(3) + np.random.default_rng(0).uniform(-0.3, 0.3, (2, 3, 3))
    nodes, strain = natural @ skew, (gradient + gradient.T) / 2
    solid = kind([range(len(nodes))], lame=2.0, shear=3.0, distributed_mass=1.0)
    energy = solid.outputs(nodes[None], (nodes @ gradient.T).reshape(1, -1), None)["strain_energy"]
    volume = size * np.linalg.det(skew)
    assert energy.values[0] == pytest.approx(volume * (strain.trace() ** 2 + 3 * (strain**2).sum()))
    assert solid.mass(nodes[None]).sum() == pytest.approx(3 * volume)
    pf.check_element(solid, nodes)


def test_a_tilted_triangle_scales_and_pickles():
    nodes = np.array([[[0.0, 0, 0], [1, 0, 0], [0, 0.6, 0.8]]])
    layer = ShearLayer([[0, 1, 2]], tension=1.0, distributed_mass=24.0)
    layer = pickle.loads(pickle.dumps(layer.scaled("stiffness", np.array([2.0]))))
    np.testing.assert_allclose(
        layer.stiffness(nodes)[0], [[2, -1, -1], [-1, 1, 0], [-1, 0, 1]], atol=1e-14
    )
    np.testing.assert_allclose(layer.mass(nodes)[0], 1 + np.eye(3))


@pytest.mark.parametrize(
    ("members", "nodes", "properties", "message"),
    [
        ({}, [[0, 1]], {}, "rigidity: is missing"),
        ({}, [[0, 1]], {"rigidty": 1}, "did you mean 'rigidity'"),
        ({}, [[0, 1]], {"rigidity": [1, 2]}, "one finite value"),
        ({}, [[0, 1, 2]], {"rigidity": 1}, "give 2"),
        ({"cell_type": "lines"}, [[0, 1]], {"rigidity": 1}, "did you mean 'line'"),
        ({"cell_type": "quad"}, [[0, 1]], {"rigidity": 1}, "one argument per natural"),
        ({"shape_functions": lambda xi: [xi, 1 + xi]}, [[0, 1]], {"rigidity": 1}, "sum to 1"),
        ({"strain_energy": lambda self, point: 0}, [[0, 1]], {}, "@staticmethod"),
        ({"strain_energy": lambda point: 0}, [[0, 1]], {}, "one SymPy expression"),
        ({"strain_energy": lambda p: p.nodal[0] * sympy.Symbol("k")}, [[0, 1]], {}, "symbol k"),
    ],
)
def test_mistakes_are_named(members, nodes, properties, message):
    with pytest.raises(pf.InputError, match=message):
        type("Mistaken", (Truss,), members)(nodes, **properties)
