"""The elements of the plane highway-bridge model, in which a row of piles acts as one."""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core.arrays import Array
from pilefem.elements.nonlinear_beam import NonlinearBeam
from pilefem.elements.spring import Spring
from pilefem.materials.law import Law


class PileRows(NonlinearBeam):
    """Bending of vertical piles in the x–z plane. `row` numbers each element's row, in order."""

    def __init__(
        self, nodes: ArrayLike, law: Law, mass: Array, row: Array, yield_curvature: float | None
    ) -> None:
        super().__init__(nodes, law, 0.0, 0.0, mass, plane="xz", part="piles")
        self.dofs, self.yield_curvature = ("ux", "ry"), yield_curvature
        self._tops = np.flatnonzero(np.diff(row, prepend=-1))
        self.traced = self._tops * self.points_each

    @property
    def to_ends(self) -> None:
        """The sections are close enough together to stand for the ends too."""

    def ductility(self, strain: Array) -> Array:
        if self.yield_curvature is None:
            return super().ductility(strain)
        return np.abs(strain) / self.yield_curvature

    def by_row(self, values: Array) -> Array:
        """The largest of the points' values in each row."""
        return np.maximum.reduceat(values, self._tops * self.points_each)

    def row_of(self, heads: Array) -> Array:
        """The row under each of these head nodes."""
        return np.searchsorted(self.nodes[self._tops, 0], heads)


class AxialSprings(Spring):
    """From each row's head to the ground at its tip; push-in is positive.

    The spring stands for the pile's own shortening too, so the whole force reaches the tip.
    """

    spans_pile = True

    def __init__(self, nodes: ArrayLike, law: Law) -> None:
        super().__init__(nodes, law, "uz", part="axial_springs")
