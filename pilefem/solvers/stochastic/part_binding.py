"""Variables that scale the springs or interface limits of a part."""

from functools import partial

import numpy as np
from scipy.spatial import KDTree

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError, suggestion, warn
from pilefem._core.quantity import Quantity
from pilefem.ground.layers import Ground
from pilefem.model.builder import Builder
from pilefem.model.pile_set import PileSet
from pilefem.solvers.stochastic.bindings import Binding, Edits, overview
from pilefem.solvers.stochastic.fields import SpatialField
from pilefem.solvers.stochastic.parts import ScaledPart, Survey, nearest_pile
from pilefem.solvers.stochastic.paths import words_of
from pilefem.solvers.stochastic.variables import RandomVariable

_QUANTITIES = ("stiffness", "limit")


def scales_parts(variable: RandomVariable) -> bool:
    """Whether the variable's targets are parts."""
    kinds = {words_of(path)[0] == "parts" for path in variable.paths}
    if len(kinds) > 1:
        raise InputError("mixes parts with other inputs; use one variable for each", "target")
    return True in kinds


class PartBinding(Binding):
    """One factor for the whole part, one for each layer, pile or element, or a field.

    `parents` gives the layer that each sublayer came from, if a field divides the ground.
    """

    def __init__(
        self, variable: RandomVariable, survey: Survey, ground: Ground | None, parents: Array | None
    ) -> None:
        self._targets = [_part_and_quantity(path, survey) for path in variable.paths]
        parts = dict.fromkeys(part for part, _ in self._targets)
        centres = np.concatenate([survey.centres[part] for part in parts])
        self._parents, self._field, count = parents, None, 1
        if variable.correlation_length:
            self._field = SpatialField(centres, *variable.lengths)
            self._used, count = self._field.entry_at(centres), self._field.size
        elif variable.per == "element":
            self._elements, count = KDTree(centres), len(centres)
        elif variable.per:
            holders = survey.piles if variable.per == "pile" else ground and ground.layers
            if not holders:
                raise InputError(f"got '{variable.per}', but the model has none; remove it", "per")
            count = len(holders)
        if variable.per == "pile" and survey.piles:
            _warn_of_rows(variable, survey.piles, centres)
        names = [f"{variable.per} {number}" if variable.per else "" for number in range(count)]
        super().__init__(variable, names, np.ones(count))
        if (mean := self.scale[0] * self.draws(None)[0]) <= 0:
            raise InputError(f"got {mean:g}; the mean of a factor must be above 0", "mean")
        if self._field or variable.per == "element":
            self.places = centres.tobytes()

    def correlate(self, scores: Array) -> Array:
        return self._field.correlate(scores) if self._field else super().correlate(scores)

    def recorded(self, draws: Array) -> dict[str, Quantity]:
        if self._field:
            return overview(self.variable.label, (self.scale * draws)[self._used])
        return super().recorded(draws)

    def edit(self, edits: Edits, draws: Array) -> None:
        factors = self.scale * draws
        if factors.min() <= 0:
            raise AnalysisError(
                f"'{self.variable.label}' drew a factor of {factors.min():.3g}; "
                "a lognormal variable stays positive"
            )
        for part, quantity in self._targets:
            scaled = ScaledPart(part=part, quantity=quantity, factors=partial(self._at, factors))
            edits.components.append(scaled)

    def _at(self, factors: Array, builder: Builder, centres: Array) -> Array:
        return factors[self._members_at(builder, centres)]

    def _members_at(self, builder: Builder, centres: Array) -> Array:
        if self._field:
            return self._field.entry_at(centres)
        if self.variable.per == "element":
            return np.asarray(self._elements.query(centres)[1])
        if self.variable.per == "pile" and builder.piles:
            return nearest_pile(builder.piles, centres)
        if self.variable.per == "layer" and builder.ground:
            layers = builder.ground.layer_at(-centres[:, 2])
            return layers if self._parents is None else self._parents[layers]
        return np.zeros(len(centres), int)


def _warn_of_rows(variable: RandomVariable, piles: PileSet, centres: Array) -> None:
    if (reached := len(np.unique(nearest_pile(piles, centres)))) < len(piles):
        warn(
            f"'{variable.label}' finds springs of their own on only {reached} of {len(piles)} "
            "piles; piles that act as one row share one draw, which overstates the scatter"
        )


def _part_and_quantity(path: str, survey: Survey) -> tuple[str, str]:
    words = words_of(path)
    if len(words) != 3 or words[2] not in _QUANTITIES:
        raise InputError(f"got '{path}'; write parts.NAME.stiffness or parts.NAME.limit", "target")
    for part in survey.centres:
        if words[1] not in (part, part.replace(" ", "_")):
            continue
        if words[2] == "stiffness" and part in survey.continuum:
            raise InputError(
                f"got '{path}', but boundary elements take their stiffness from horizontal layers; "
                "vary ground.layers or the part's limit, or use load-transfer springs",
                "target",
            )
        return part, words[2]
    parts = ", ".join(survey.centres) or "none"
    nearest = suggestion(words[1], survey.centres)
    mend = f"{nearest} " if nearest.startswith("did") else ""
    raise InputError(f"got '{path}', but no such part is built; {mend}(parts: {parts})", "target")
