"""The choice of solver for the coupled equations."""

from scipy import sparse

from pilefem.ground.flexibility.operator import Flexibility
from pilefem.solvers.linear.base import HybridSolver
from pilefem.solvers.linear.block_diagonal import SparseSolver
from pilefem.solvers.linear.dense import DenseSolver
from pilefem.solvers.linear.iterative import IterativeSolver

__all__ = ["HybridSolver", "hybrid_solver"]


def hybrid_solver(
    stiffness: sparse.csr_array,
    coupling: sparse.csr_array | None = None,
    flexibility: Flexibility | None = None,
    compliance: sparse.csr_array | None = None,
) -> HybridSolver:
    """The solver that suits the ground operator. Raises SingularMatrix for a mechanism."""
    if coupling is None:
        coupling = sparse.csr_array((0, stiffness.shape[0]))
    if compliance is None:
        compliance = sparse.csr_array((coupling.shape[0], coupling.shape[0]))
    if flexibility is None:
        return SparseSolver(stiffness, coupling, compliance)
    if flexibility.matrix is not None:
        return DenseSolver(stiffness, coupling, flexibility.matrix, compliance)
    return IterativeSolver(stiffness, coupling, flexibility, compliance)
