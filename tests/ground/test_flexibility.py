"""The Galerkin integration, against closed forms and against plain sums of point forces."""

import numpy as np
import pytest

from pilefem.ground.flexibility import footprints as fp
from pilefem.ground.flexibility.dense import DenseFlexibility
from pilefem.ground.flexibility.field import displacement_at
from pilefem.ground.flexibility.kernel import Medium, tabulate
from pilefem.ground.greens.mindlin import Mindlin

YOUNG, POISSON = 2e4, 0.3
SHEAR = YOUNG / (2 + 2 * POISSON)
MINDLIN = Mindlin(YOUNG, POISSON)
BOUSSINESQ = (1 - POISSON**2) / (np.pi * YOUNG)
SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])


def flexibility(*parts, vertical=False, greens=MINDLIN):
    return DenseFlexibility(tabulate(Medium(greens, vertical), fp.joined(parts))).matrix


def disc(outer, inner=0.0, at=(0, 0, 0)):
    return fp.disc_footprints(np.array([at], float), [outer], [inner])


def pile(x, depths, radius=0.5):
    count = len(depths) - 1
    centres = np.tile([x, 0.0], (count, 1))
    shaft = fp.ring_footprints(centres, np.full(count, radius), depths[:-1], depths[1:])
    return fp.joined([shaft, disc(radius, at=(x, 0, -depths[-1]))])


@pytest.mark.parametrize("length", [1, 4, 20])
def test_mean_settlement_of_a_rectangle(length):
    exact = 2 * (np.arcsinh(length) / length + np.arcsinh(1 / length))
    exact += 2 * (1 + length**3 - (1 + length**2) ** 1.5) / (3 * length**2)
    patch = fp.polygon_footprints(SQUARE[None] * [length, 1], 0, 0)
    assert flexibility(patch, vertical=True)[0, 0] == pytest.approx(BOUSSINESQ * exact, rel=5e-3)


def test_two_triangles_make_a_square():
    halves = flexibility(fp.polygon_footprints(SQUARE[[[0, 1, 2], [0, 2, 3]]], 0, 0))
    whole = flexibility(fp.polygon_footprints(SQUARE[None], 0, 0))
    summed = halves.reshape(2, 3, 2, 3).mean(axis=(0, 2))
    assert summed == pytest.approx(whole, abs=3e-3 * whole.max())


def test_a_disc_is_a_rigid_punch_in_every_mode():
    radius = 0.7
    sway, rocking = 8 * radius / (2 - POISSON), 8 * radius**3 / (3 - 3 * POISSON)
    exact = [sway, sway, 4 * radius / (1 - POISSON), rocking, rocking, 16 * radius**3 / 3]
    assert 1 / np.diag(flexibility(disc(radius))) == pytest.approx(
        SHEAR * np.array(exact), rel=1e-3
    )


@pytest.mark.parametrize(
    ("ratio", "load_ratio"), [(0.5, 1.013541), (0.9, 0.869195), (0.98, 0.705756)]
)
def test_a_ring_tip_matches_goto_and_katsumi(ratio, load_ratio):
    closed = 16 / (3 * np.pi) * BOUSSINESQ
    ring = flexibility(disc(1.0, ratio), vertical=True)[0, 0]
    assert closed / ring == pytest.approx(load_ratio, rel=1e-3)


def cylinder_cloud(x, y, radius, top, bottom):
    """Points on a cylinder, and the forces (6, points, 3) of its unit modes."""
    nodes, weights = np.polynomial.legendre.leggauss(5)
    angle, depth = np.meshgrid(np.arange(16) * np.pi / 8, top + (bottom - top) * (nodes + 1) / 2)
    arms = radius * np.stack([np.cos(angle), np.sin(angle), 0 * angle], -1).reshape(-1, 3)
    weights = np.repeat(weights / 32, 16)[:, None]
    moments = [np.cross(axis, arms) for axis in np.eye(3)]
    modes = [
        *(axis + 0 * arms for axis in np.eye(3)),
        *(m / (weights * m**2).sum() for m in moments),
    ]
    return arms + np.column_stack(
        [x + 0 * weights, y + 0 * weights, -depth.ravel()]
    ), modes * weights


@pytest.mark.parametrize(
    "second", [(1.1, 0.8, 0.4, 1.5, 2.0), (4.0, -3.0, 0.4, 0, 1), (0, 0, 0.5, 3, 4)]
)
def test_cylinders_against_a_sum_of_point_forces(second):
    both = np.array([(0, 0, 0.5, 1.0, 2.0), second])
    (here, mine), (there, theirs) = (cylinder_cloud(*row) for row in both)
    tensors = MINDLIN.displacement(np.repeat(here, len(there), 0), np.tile(there, (len(here), 1)))
    summed = np.einsum(
        "api,pqij,bqj->ab", mine, tensors.reshape(80, 80, 3, 3), theirs, optimize=True
    )
    ours = flexibility(fp.ring_footprints(both[:, :2], *both[:, 2:].T))[:6, 6:]
    assert ours == pytest.approx(summed, abs=1e-3 * np.abs(summed).max())


def test_a_wall_panel_is_the_mean_of_its_halves():
    ends = np.array([[[0.0, 0], [2, 1]], [[0, 0], [1, 0.5]], [[1, 0.5], [2, 1]]])
    whole = flexibility(fp.line_footprints(ends[:1], 1, 2))
    halves = flexibility(fp.line_footprints(ends[1:], 1, 2)).reshape(2, 3, 2, 3).mean(axis=(0, 2))
    assert halves == pytest.approx(whole, abs=5e-4 * whole.max())


@pytest.mark.parametrize("poisson", [0.0, 0.5])
def test_short_segments_on_touching_piles_stay_positive_definite(poisson):
    depths = np.concatenate([np.arange(0, 0.1, 0.01), np.arange(0.1, 1.01, 0.1)])
    corners = SQUARE[None] * 0.5 + 0.5 * np.mgrid[-1:3, -1:1].reshape(2, -1).T[:, None]
    parts = pile(0, depths), pile(1.0, depths), fp.polygon_footprints(corners, 0, 0)
    matrix = flexibility(*parts, greens=Mindlin(YOUNG, poisson))
    assert np.array_equal(matrix, matrix.T)
    assert np.linalg.eigvalsh(matrix).min() > 0


def test_settlement_under_and_beside_a_square():
    def corner(a, b):
        return BOUSSINESQ * (a * np.arcsinh(b / a) + b * np.arcsinh(a / b))

    points = np.array([[0.5, 0.5, 0], [0, 0, 0], [3, 0, 0]])
    patch = fp.polygon_footprints(SQUARE[None], 0, 0)
    ours = displacement_at(Medium(MINDLIN, True), patch, np.ones(1), points)[:, 2]
    exact = [4 * corner(0.5, 0.5), corner(1, 1), corner(3, 1) - corner(2, 1)]
    assert ours == pytest.approx(exact, rel=5e-4)
