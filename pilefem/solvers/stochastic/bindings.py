"""A variable tied to the numbers or elements of one model."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.model.component import Component
from pilefem.solvers.stochastic.distributions import score_correlation
from pilefem.solvers.stochastic.paths import Address
from pilefem.solvers.stochastic.variables import RandomVariable

_MOST_COLUMNS = 200


@dataclass
class Edits:
    """What the variables of one sample do, in the order in which it is applied."""

    values: dict[Address, Any] = field(default_factory=dict)
    functions: list[tuple[Any, float]] = field(default_factory=list)
    sublayer_factors: list[tuple[Address, float]] = field(default_factory=list)
    components: list[Component] = field(default_factory=list)


class Binding:
    """Turns `size` independent normal scores into one draw for each of the `members`.

    A draw is a factor on the mean, or the value itself if the distribution was given whole.
    """

    def __init__(self, variable: RandomVariable, members: list[str], scale: Array) -> None:
        """`scale` is the value of each member for a draw of 1; NaN where only a factor is known."""
        self.variable, self.members, self.size = variable, members, len(members)
        self._transform, self._mean_draw = variable.marginal()
        self.absolute = variable.mean is not None or variable.cov is None
        self.scale = np.full(len(members), variable.mean or 1.0) if self.absolute else scale
        self.unit = ""
        self.addresses: list[Address] = []
        self.places = b""  # tells apart members that have no names
        # Values must rise with their scores, or a correlation would change sign.
        self._sign = np.where(self.scale < 0, -1.0, 1.0)
        self._shared = self._score_correlation()

    def value(self, score: Array) -> Array:
        """The first member as a function of its score, up to a positive scale."""
        return self._sign[0] * self._transform(self._sign[0] * score)

    def correlate(self, scores: Array) -> Array:
        """One score for each member, with the correlation that they have among themselves."""
        if not self._shared:
            return scores
        own, common = np.sqrt([1 - self._shared, max(1 + (self.size - 1) * self._shared, 0)])
        return own * scores + (common - own) * scores.mean()

    def draws(self, scores: Array | None) -> Array:
        """The draws for some scores; without any, their means."""
        if scores is None:
            return np.full(len(self.scale), self._mean_draw)
        return self._transform(self._sign * self.correlate(scores))

    def edit(self, edits: Edits, draws: Array) -> None:
        """Note how these draws change the model."""
        edits.functions.append((self.variable.target, float(self.scale[0] * draws[0])))

    def recorded(self, draws: Array) -> dict[str, Quantity]:
        """The inputs as results keep them: each member, or statistics of a great many."""
        label, known = self.variable.label, ~np.isnan(self.scale)
        if len(self.members) > _MOST_COLUMNS:
            return overview(label, draws)
        values = np.where(known, self.scale * draws, draws)
        return {
            " ".join(filter(None, (label, member, "" if plain else "factor"))): Quantity(
                value, self.unit if plain else ""
            )
            for member, plain, value in zip(self.members, known, values, strict=True)
        }

    def _score_correlation(self) -> float:
        if not self.variable.correlation or self.size < 2:
            return 0.0
        try:
            shared = score_correlation(self.value, self.value, self.variable.correlation)
        except InputError as error:
            raise error.within("correlation") from None
        if shared < -1 / (self.size - 1) - 1e-9:
            raise InputError(
                f"got {self.variable.correlation:g}; {self.size} values cannot all be so "
                "negatively correlated with each other",
                "correlation",
            )
        return shared


def overview(label: str, factors: Array) -> dict[str, Quantity]:
    """The average, least and greatest of many factors."""
    reductions = {"average": factors.mean(), "least": factors.min(), "greatest": factors.max()}
    return {f"{label} {word} factor": Quantity(value) for word, value in reductions.items()}
