"""Factors on the springs and interface limits that a model's components build."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from pilefem._core.arrays import Array
from pilefem.elements.base import Element
from pilefem.elements.boundary import BoundaryElement, FarField
from pilefem.elements.ground_springs import GroundSpring
from pilefem.elements.lumped import Dashpot, PointMass
from pilefem.model.builder import Builder
from pilefem.model.component import Component, Order
from pilefem.model.model import Model
from pilefem.model.pile_set import PileSet

Factors = Callable[[Builder, Array], Array]
"""From the builder and the centres (n, 3) of some elements to one factor for each."""


class _Adjustment(Component):
    order: ClassVar[int] = Order.ADJUSTMENTS

    @property
    def acts_sideways(self) -> bool:
        return False


class ScaledPart(_Adjustment):
    """Multiplies "stiffness" or "limit" in every element of one part."""

    part: str
    quantity: str
    factors: Factors

    def build(self, builder: Builder) -> None:
        scaled = {}
        for element in _resisting(builder):
            if element.part == self.part:
                factors = self.factors(builder, builder.points[element.nodes].mean(axis=1))
                scaled[id(element)] = element.scaled(self.quantity, factors)
        builder.pile_elements = [scaled.get(id(each), each) for each in builder.pile_elements]
        builder.elements[:] = [scaled.get(id(each), each) for each in builder.elements]


@dataclass(frozen=True)
class Survey:
    """The model as its solver builds it: the element centres of each part, and the piles.

    `continuum` names the parts whose stiffness is that of the ground as a whole.
    """

    centres: dict[str, Array]
    piles: PileSet | None
    points: Array
    continuum: frozenset[str] = frozenset()


class _Surveyed(BaseException):
    """Leaves the solver once the model is built; no `except Exception` may stop it."""


class _Surveyor(_Adjustment):
    def build(self, builder: Builder) -> None:
        centres: dict[str, list[Array]] = {}
        for element in _resisting(builder):
            centres.setdefault(element.part, []).append(builder.points[element.nodes].mean(axis=1))
        joined = {part: np.concatenate(each) for part, each in centres.items()}
        raise _Surveyed(Survey(joined, builder.piles, builder.points, _continuum(builder)))


def _resisting(builder: Builder) -> list[Element]:
    """Masses and dashpots may share a part's name, but have no stiffness or limit."""
    return [each for each in builder.elements if not isinstance(each, PointMass | Dashpot)]


def _continuum(builder: Builder) -> frozenset[str]:
    # A far field is the ground less its springs, so any stiffer spring leaves it indefinite.
    joined = any(isinstance(each, FarField) for each in builder.elements)
    kinds = (BoundaryElement, GroundSpring) if joined else BoundaryElement
    return frozenset(each.part for each in builder.elements if isinstance(each, kinds))


def survey(model: Model, solver: Any) -> Survey:
    """Look at the model through its solver, since mesh and parts depend on the analysis."""
    try:
        solver.solve(model.replace(components=(*model.components, _Surveyor())))
    except _Surveyed as seen:
        found: Survey = seen.args[0]
        return found
    return Survey({}, None, model.nodes)


def nearest_pile(piles: PileSet, points: Array) -> Array:
    """For each point, the pile whose axis passes closest at the point's level."""
    from scipy.spatial import KDTree

    slope = piles.axis[:, :2] / piles.axis[:, 2:]
    if not slope.any():
        return np.asarray(KDTree(piles.at).query(points[:, :2])[1])
    levels, level_of = np.unique(points[:, 2], return_inverse=True)
    found = np.zeros(len(points), int)
    for number, level in enumerate(levels):
        centres = piles.at + slope * (level - piles.head_height)[:, None]
        found[level_of == number] = KDTree(centres).query(points[level_of == number, :2])[1]
    return found
