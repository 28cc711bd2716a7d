"""What the user declares: uncertain inputs and limit states."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import NonNegative, Number, Positive, Spec
from pilefem.solvers.stochastic import distributions

Correlation = Annotated[Number, Field(ge=-1, le=1)]


class RandomVariable(Spec):
    """An uncertain input.

    `target` is a dotted path ("ground.layers.0.young"), a factor on the springs or limits of a
    part ("parts.shaft.limit"), several of either that move together, or a function
    (model, value) -> model. `cov` is the standard deviation over the mean. Without `mean`, each
    input keeps its own value as its mean. `distribution` names a family, with `shape` if SciPy
    needs it; a SciPy distribution object is used as it stands, unless `cov` is given.

    One value serves all that the target covers, unless `per` draws one for each layer, pile or
    element, with `correlation` between any two. `correlation_length` l (m; one number, or
    horizontal and vertical) makes a random field whose normal scores correlate as
    exp(−distance / l). In a half-space the field reaches down to `depth` (m).
    """

    target: str | tuple[str, ...] | Callable[..., Any] = Field(kw_only=False)
    cov: NonNegative | None = None
    mean: Number | None = None
    distribution: Any = "lognormal"
    shape: tuple[Number, ...] = ()
    per: Literal["layer", "pile", "element"] | None = None
    correlation: Correlation = 0.0
    correlation_length: Positive | tuple[Positive, Positive] | None = None
    depth: Positive | None = None
    name: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cov is None and (isinstance(self.distribution, str) or self.mean is not None):
            raise InputError("is missing; give it as a fraction, 0.3 for 30%", "cov")
        if self.mean == 0:
            raise InputError(
                "got 0, which no cov can scatter; from Python, give a SciPy distribution such "
                "as scipy.stats.norm(0, 5) and no mean or cov",
                "mean",
            )
        if self.per and self.correlation_length:
            raise InputError("give per or correlation_length, not both", "per")
        if self.correlation and not self.per:
            raise InputError(
                "goes with per; between variables, use the study's correlations", "correlation"
            )
        if self.depth and not self.correlation_length:
            raise InputError("goes with correlation_length", "depth")
        if callable(self.target):
            self._check_function()
        elif not self.paths:
            raise InputError("is empty; give a path such as ground.layers.0.young", "target")
        self.marginal()
        return self

    def _check_function(self) -> None:
        if self.per or self.correlation_length:
            raise InputError("a function takes one value; use one variable for each", "target")
        if self.mean is None and self.cov is not None:
            raise InputError("is missing; a function has no value of its own to use", "mean")

    def cautions(self) -> list[str]:
        if self.cov is not None and self.cov > 2:
            return [f"cov = {self.cov:g} of '{self.label}' is unusual; it is a fraction, not %"]
        return []

    @property
    def paths(self) -> tuple[str, ...]:
        if callable(self.target):
            return ()
        return (self.target,) if isinstance(self.target, str) else self.target

    @property
    def label(self) -> str:
        """The name in results."""
        return self.name or " + ".join(self.paths) or getattr(self.target, "__name__", "variable")

    @property
    def lengths(self) -> tuple[float, float]:
        """The horizontal and vertical correlation lengths (m)."""
        horizontal, vertical = np.broadcast_to(self.correlation_length or np.inf, 2)
        return float(horizontal), float(vertical)

    def marginal(self) -> tuple[distributions.Transform, float]:
        """Normal score to draw, and the mean draw. With a `cov` the draw is a factor of mean 1."""
        if self.cov is None:
            return distributions.as_given(self.distribution)
        return distributions.with_unit_mean(self.distribution, self.cov, self.shape), 1.0


class LimitState(Spec):
    """Failure is a response `above` or `below` a value."""

    response: str = Field(kw_only=False)
    above: Number | None = None
    below: Number | None = None
    name: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._exactly_one("above", "below")
        return self

    @property
    def label(self) -> str:
        """The name in results."""
        side = f"> {self.above:g}" if self.below is None else f"< {self.below:g}"
        return self.name or f"{self.response} {side}"

    def margin(self, values: Array) -> Array:
        """Distance to the limit, negative in failure. An unsolved sample (NaN) has failed."""
        distance = self.above - values if self.above is not None else values - (self.below or 0.0)
        return np.where(np.isnan(values), -np.inf, distance)
