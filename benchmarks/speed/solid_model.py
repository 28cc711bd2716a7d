"""A nine-pile raft in two layers against a 3D solid model in scikit-fem.

Both sides solve a bonded raft, and each takes about the coarsest mesh that brings the centre's
settlement within 2% of the converged value. The solid model is a quarter, in graded 20-node
bricks with 2 × 2 × 2 integration and square piles of equivalent stiffness, and is solved by
PARDISO's Cholesky factorisation. Times are CPU time on one core, from the description of the
problem to the settlement, and the least of three runs.

The converged value is extrapolated from three solid meshes. That takes minutes, so it is kept
here; `python -m speed.solid_model` in the benchmarks folder computes it again.
"""

import time
from collections.abc import Callable, Iterator

from threadpoolctl import threadpool_limits

import pilefem as pf
from speed import solid_mesh as solid
from speed.row import Row
from speed.timing import timed

CONVERGED = 0.01334  # m, from 13.110, 13.273 and 13.320 mm
PEER_MESH = solid.Grading(at_edge=4, at_piles=1, growth=1.3, extent=4000)
OUR_MESH = pf.Mesh(refinement=0.15)


def our_model() -> pf.Model:
    upper = pf.Layer(thickness=solid.INTERFACE, young=solid.UPPER, poisson=solid.SOIL_POISSON)
    ground = pf.Ground([upper, pf.Layer(young=solid.LOWER, poisson=solid.SOIL_POISSON)])
    model = pf.Model(ground, interaction="full", mesh=OUR_MESH)
    concrete = {"young": solid.CONCRETE, "poisson": solid.CONCRETE_POISSON}
    at = pf.grid((3, 3), spacing=solid.SPACING)
    model.add(pf.Raft(size=(solid.SIDE, solid.SIDE), thickness=solid.THICKNESS, **concrete))
    model.add(pf.Piles(at, diameter=solid.DIAMETER, length=solid.LENGTH, **concrete))
    model.add(pf.Pressure(solid.PRESSURE))
    return model


def ours() -> tuple[float, int]:
    result = pf.Static().solve(our_model())
    return float(result.settlement.max()), result.summary["unknowns"]


def scored(run: Callable[[], tuple[float, int]]) -> tuple[float, float, int]:
    """The least time of three runs, the error in settlement and the number of unknowns."""
    seconds, (settlement, unknowns) = timed(run, 3)
    return seconds, settlement / CONVERGED - 1, unknowns


def our_stages() -> tuple[float, float]:
    """Time to mesh and assemble the structure, and time to integrate the ground's flexibility."""
    start = time.process_time()
    boundary = our_model().assemble().boundary
    assembled = time.process_time()
    assert boundary is not None
    boundary.flexibility()
    return assembled - start, time.process_time() - assembled


def converged() -> float:
    """Aitken's limit of three solid meshes, each with half the smallest sizes of the last."""
    values = []
    for size, growth in ((1.0, 1.4), (0.5, 1.15), (0.25, 0.95)):
        settlement, unknowns = solid.solve(solid.Grading(4 * size, size, growth, 20_000))
        print(f"{unknowns:,} unknowns: {1e3 * settlement:.3f} mm", flush=True)
        values.append(settlement)
    first, second = values[1] - values[0], values[2] - values[1]
    return values[2] + second**2 / (first - second)


def rows() -> Iterator[Row]:
    with threadpool_limits(1):
        yield compared()


def compared() -> Row:
    our_time, our_error, our_unknowns = scored(ours)
    peer_time, peer_error, peer_unknowns = scored(lambda: solid.solve(PEER_MESH))
    ratio, (meshing, ground) = peer_time / our_time, our_stages()
    return Row(
        work="Nine-pile raft in two layers, settlement within 2% of converged",
        against="a quarter model of solid elements in scikit-fem, with PARDISO",
        measured=f"{our_time:.3f} s against {peer_time:.2f} s: {ratio:.0f} times faster",
        target="100 times faster",
        met=ratio >= 100 and max(abs(our_error), abs(peer_error)) <= 0.02,
        details=(
            f"error {our_error:+.1%} with {our_unknowns:,} unknowns (ours, whole raft) and "
            f"{peer_error:+.1%} with {peer_unknowns:,} (solid); of our time, meshing takes "
            f"{meshing:.3f} s and the ground's flexibility {ground:.3f} s, and the rest is dense "
            "factorisation and the recovery of results"
        ),
    )


if __name__ == "__main__":
    print(f"limit: {1e3 * converged():.3f} mm")
