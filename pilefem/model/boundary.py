"""The boundary-element half of the hybrid system."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.scatter import scatter
from pilefem.elements.boundary import BoundaryElement
from pilefem.ground.flexibility.compressed import CompressedFlexibility
from pilefem.ground.flexibility.dense import DenseFlexibility
from pilefem.ground.flexibility.footprints import Footprints, joined
from pilefem.ground.flexibility.kernel import Medium, tabulate
from pilefem.ground.flexibility.operator import Flexibility
from pilefem.ground.flexibility.sampling import mean_motion
from pilefem.ground.greens.choice import greens_function_for
from pilefem.ground.waves import shortest_wavelength

if TYPE_CHECKING:
    from pilefem.model.model import Model
    from pilefem.model.system import System

_LARGEST_DENSE = 5000  # unknowns


def medium_of(model: "Model", vertical: bool, frequency: float = 0.0) -> Medium:
    """A model's ground at one frequency (Hz)."""
    if model.ground is None:
        raise InputError("is missing; boundary elements need layers", "ground")
    greens_function = model.greens_function or greens_function_for(model.ground, frequency)
    return Medium(
        greens_function, vertical, frequency, shortest_wavelength(model.ground, frequency)
    )


class Boundary:
    """All boundary elements of a system.

    Their unknowns are the forces that the patches put on the ground, in global axes: the
    vertical force alone under vertical interaction, else three forces and, on piles, three
    moments.
    """

    def __init__(self, system: "System", elements: Sequence[BoundaryElement]) -> None:
        self.system, self.elements = system, tuple(elements)
        for element in elements:
            _check(system, element)
        self.footprints = self._footprints(self.elements)
        self._modes = self.footprints.modes(system.vertical)
        self.size = int(self._modes.sum())
        first = np.cumsum(self._modes) - self._modes
        patch = np.cumsum([0, *map(len, elements)])
        self._indices = [
            first[start : start + len(each), None] + np.arange(self._modes[start])
            for each, start in zip(elements, patch, strict=False)
        ]

    def indices(self, element: BoundaryElement) -> Array:
        """The unknowns of an element's patches, shape (count, modes)."""
        return self._indices[self.elements.index(element)]

    def components(self, element: BoundaryElement) -> slice:
        """Which of the six rigid modes those unknowns are."""
        return slice(2, 3) if self.system.vertical else slice(self.indices(element).shape[1])

    @cached_property
    def coupling(self) -> sparse.csr_array:
        """H: from a full displacement vector to the patches' mean motions."""
        blocks = [
            (
                each.motion(self.system.points[each.nodes])[:, self.components(each)],
                self.indices(each),
                self.system.indices(each),
            )
            for each in self.elements
        ]
        return scatter(blocks, (self.size, self.system.full_size))

    @cached_property
    def near_field(self) -> sparse.csr_array:
        """Compliance that springs stand for, to be taken off the flexibility."""
        blocks = []
        for each in self.elements:
            if (compliance := each.near_field(self.system.points[each.nodes])) is not None:
                used, indices = self.components(each), self.indices(each)
                blocks.append((compliance[:, used, used], indices, indices))
        return scatter(blocks, (self.size, self.size))

    def flexibility(self, frequency: float = 0.0) -> Flexibility:
        """F at a frequency in Hz: dense for small models, compressed for large ones."""
        return self._operator(frequency) if frequency else self._static_operator

    def submatrix(self, elements: Sequence[BoundaryElement]) -> Array:
        """The dense static flexibility of unexcavated ground among some of the elements."""
        return DenseFlexibility(tabulate(self.medium(), self._footprints(elements))).matrix

    def medium(self, frequency: float = 0.0) -> Medium:
        return medium_of(self.system.model, self.system.vertical, frequency)

    def sample(self, field: Callable[[Array], Array]) -> Array:
        """The patches' mean motions in a displacement field, from points (n, 3) to (n, 3)."""
        return mean_motion(self.footprints, field)[self._used]

    def resultants(self, forces: Array) -> Array:
        """Six components per patch, about its centre."""
        resultants = np.zeros(self._used.shape, dtype=forces.dtype)
        resultants[self._used] = forces
        return resultants

    @property
    def compressed(self) -> bool:
        choice = self.system.model.ground_operator
        return choice == "compressed" or (choice == "auto" and self.size > _LARGEST_DENSE)

    @cached_property
    def _used(self) -> Array:
        modes = self._modes[:, None]
        return np.where(modes == 1, np.arange(6) == 2, np.arange(6) < modes)

    @cached_property
    def _static_operator(self) -> Flexibility:
        return self._operator(0.0)

    def _operator(self, frequency: float) -> Flexibility:
        kernel = tabulate(self.medium(frequency), self.footprints, margin=self.compressed)
        if not self.compressed:
            return DenseFlexibility(kernel)
        return CompressedFlexibility(kernel, self.footprints.band.max())

    def _footprints(self, elements: Sequence[BoundaryElement]) -> Footprints:
        return joined([each.footprints(self.system.points[each.nodes]) for each in elements])


def _check(system: "System", element: BoundaryElement) -> None:
    """Raw boundary elements may be given in ways that components never make."""
    name, points = type(element).__name__, system.points[element.nodes]
    if (element.dofs == ("uz",)) != system.vertical:
        mend = f"give it vertical={system.vertical}, or set the model's interaction"
        raise InputError(
            f"does not match {system.choices['interaction']} interaction; {mend}", name
        )
    if element.role != "excavation" and not (element.areas(points) > 0).all():
        raise InputError("has no area; list a patch's nodes counter-clockwise from above", name)
    if (band := element.footprints(points).band).min() < 0:
        raise InputError(f"reaches {-band.min():g} m above the ground; keep z at or below 0", name)
    if element.role == "shaft" and not np.diff(band).all():
        raise InputError("is horizontal; a shaft must go down", name)
