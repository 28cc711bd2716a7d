"""How finely a model is divided."""

from pilefem._core.spec import Positive, Spec


class Mesh(Spec):
    """Element sizes in m. Those left out follow from the geometry, the ground and the frequency.

    `refinement` divides every automatic size: solve with 1 and 2 to check convergence.
    """

    refinement: Positive = 1.0
    raft_size: Positive | None = None
    pile_segment: Positive | None = None
    basement_size: Positive | None = None
