"""A quarter of the nine-pile raft as solid elements in scikit-fem."""

from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np
import pypardiso
import skfem
from numpy.typing import NDArray
from scipy import sparse
from validation.axisymmetric import stations

SIDE, THICKNESS, SPACING, DIAMETER, LENGTH, PRESSURE = 30.0, 1.5, 10.0, 1.0, 25.0, 20.0
INTERFACE, UPPER, LOWER, SOIL_POISSON = 15.0, 10e3, 40e3, 0.3
CONCRETE, CONCRETE_POISSON = 25e6, 0.2
# A square of this side has the circle's logarithmic capacity, so the same shaft flexibility.
PILE_SIDE = 0.8472 * DIAMETER


class Grading(NamedTuple):
    """Element sizes (m) at the raft's edge and at the piles, their growth per m, and the extent."""

    at_edge: float
    at_piles: float
    growth: float
    extent: float


def mesh_of(grading: Grading) -> skfem.MeshHex:
    at_edge, at_piles, growth, extent = grading
    faces = [PILE_SIDE / 2, SPACING - PILE_SIDE / 2, SPACING + PILE_SIDE / 2, SIDE / 2]
    plan = stations(faces, extent, [at_piles] * 3 + [at_edge], np.inf, growth)
    depths = stations(
        [0.0, INTERFACE, LENGTH], extent, [at_edge, 4 * at_piles, 2 * at_piles], np.inf, growth
    )
    block = skfem.MeshHex.init_tensor(plan, plan, np.r_[-depths[::-1], THICKNESS])
    return block.remove_elements(lambda at: (at[2] > 0) & (at[:2].max(axis=0) > SIDE / 2))


def lame_constants(mesh: skfem.MeshHex) -> tuple[NDArray, NDArray]:
    x, y, z = mesh.p[:, mesh.t].mean(axis=1)
    beside = np.maximum(*(np.minimum(each, abs(each - SPACING)) for each in (x, y)))
    pile, raft = (beside < PILE_SIDE / 2) & (z > -LENGTH) & (z < 0), z > 0
    same_axial_stiffness = CONCRETE * np.pi / 4 * (DIAMETER / PILE_SIDE) ** 2
    young = np.select([raft, pile, z > -INTERFACE], [CONCRETE, same_axial_stiffness, UPPER], LOWER)
    poisson = np.where(raft | pile, CONCRETE_POISSON, SOIL_POISSON)
    shear = young / 2 / (1 + poisson)
    return (2 * shear * poisson / (1 - 2 * poisson))[:, None], shear[:, None]


def stiffness_of(basis: skfem.Basis) -> sparse.csr_matrix:
    """Its upper blocks, from scalar forms: far quicker in scikit-fem than one vector form."""
    lame, shear = lame_constants(basis.mesh)
    blocks: list[list[Any]] = [[None] * 3 for _ in range(3)]
    for i, j in combinations_with_replacement(range(3), 2):

        def form(u: Any, v: Any, _: Any, i: int = i, j: int = j) -> NDArray:
            coupling = lame * v.grad[i] * u.grad[j] + shear * v.grad[j] * u.grad[i]
            return coupling + shear * (u.grad * v.grad).sum(axis=0) if i == j else coupling

        blocks[i][j] = skfem.BilinearForm(form).assemble(basis)
    return sparse.bmat(blocks, format="csr")


def solve(grading: Grading) -> tuple[float, int]:
    """The settlement (m) of the raft's centre, and the number of unknowns."""
    mesh = mesh_of(grading)
    basis = skfem.Basis(mesh, skfem.ElementHexS2(), intorder=3)
    top = basis.boundary(mesh.facets_satisfying(lambda at: at[2] > THICKNESS - 1e-9))
    x, y, z = basis.doflocs
    load = np.r_[np.zeros(2 * basis.N), skfem.LinearForm(lambda v, _: PRESSURE * v).assemble(top)]
    far = np.max([x, y, -z], axis=0) > grading.extent - 1e-6
    free = ~np.r_[far | (x < 1e-9), far | (y < 1e-9), far]
    upper = sparse.triu(stiffness_of(basis)[free][:, free], format="csr")
    solver, settlement = pypardiso.PyPardisoSolver(mtype=2), np.zeros(len(load))
    settlement[free] = solver.solve(upper, load[free])
    solver.free_memory(everything=True)
    return float(settlement[2 * basis.N + np.argmin(x + y + abs(z))]), int(free.sum())
