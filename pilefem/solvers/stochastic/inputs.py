"""From independent standard normal scores to the model and solver of one sample."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.model.model import Model
from pilefem.solvers.stochastic.bindings import Binding, Edits
from pilefem.solvers.stochastic.correlations import Pair, correlated_groups
from pilefem.solvers.stochastic.fields import Sublayers
from pilefem.solvers.stochastic.part_binding import PartBinding, scales_parts
from pilefem.solvers.stochastic.parts import Survey, survey
from pilefem.solvers.stochastic.path_bindings import LAYERS, DepthBinding, PathBinding, addressed
from pilefem.solvers.stochastic.paths import Address, changed, value_at
from pilefem.solvers.stochastic.variables import RandomVariable


class RandomInputs:
    """All the variables of a study, tied to one model. A sample takes `size` scores."""

    def __init__(
        self, model: Model, solver: Any, variables: Sequence[RandomVariable], pairs: Sequence[Pair]
    ) -> None:
        self._root = {"model": model, "analysis": solver}
        look = cache(partial(survey, model, solver))
        in_depth = self._depth_targets(variables)
        self._sublayers = None
        if in_depth and model.ground:
            length = min(variables[number].lengths[1] for number in in_depth)
            depth = max(variables[number].depth or _reach(look()) for number in in_depth)
            varied = {int(address[3]) for found in in_depth.values() for address in found}
            with _about(min(in_depth, key=lambda number: variables[number].lengths[1])):
                self._sublayers = Sublayers(model.ground, varied, length, depth)
        self._bindings: list[Binding] = []
        for number, variable in enumerate(variables):
            seen = look() if scales_parts(variable) else None
            with _about(number):
                self._bindings.append(self._bind(variable, in_depth.get(number), seen))
        _refuse_overwriting(self._bindings)
        self._groups = correlated_groups(self._bindings, pairs)
        self._ends = np.cumsum([binding.size for binding in self._bindings])
        self.size = int(self._ends[-1])

    def draws(self, scores: Array | None) -> list[Array]:
        """The draws of every variable; without scores, their means."""
        if scores is None:
            return [binding.draws(None) for binding in self._bindings]
        blocks = np.split(scores, self._ends[:-1])
        for numbers, mixing in self._groups:
            mixed = mixing @ np.array([blocks[number] for number in numbers])
            for number, block in zip(numbers, mixed, strict=True):
                blocks[number] = block
        return [each.draws(block) for each, block in zip(self._bindings, blocks, strict=True)]

    def recorded(self, draws: Sequence[Array]) -> dict[str, Quantity]:
        """The named inputs of one sample."""
        pairs = zip(self._bindings, draws, strict=True)
        return dict(item for binding, drawn in pairs for item in binding.recorded(drawn).items())

    def realise(self, draws: Sequence[Array]) -> tuple[Model, Any]:
        """The model and the solver of one sample."""
        edits = Edits()
        pairs = zip(self._bindings, draws, strict=True)
        for binding, drawn in sorted(pairs, key=lambda pair: not pair[0].absolute):
            binding.edit(edits, drawn)
        root = _with_values(self._root, edits.values)
        for function, value in edits.functions:
            root["model"] = _called(function, root["model"], value)
        if self._sublayers:
            ground = self._sublayers.divide(root["model"].ground)
            root = changed(root, {LAYERS[:2]: ground})
            values: dict[Address, Any] = {}
            for address, factor in edits.sublayer_factors:
                values[address] = factor * np.asarray(values.get(address, value_at(root, address)))
            root = _with_values(root, values)
        model = root["model"]
        return model.replace(components=(*model.components, *edits.components)), root["analysis"]

    def _depth_targets(self, variables: Sequence[RandomVariable]) -> dict[int, dict[Address, Any]]:
        targets = {}
        for number, variable in enumerate(variables):
            with _about(number):
                if scales_parts(variable) or not variable.correlation_length:
                    continue
                targets[number] = found = addressed(self._root, variable)
                if any(address[:3] != LAYERS or address[4] == "thickness" for address in found):
                    raise InputError(
                        f"got '{variable.label}'; a field varies the soil of ground.layers, "
                        "or a part, as in parts.shaft.limit",
                        "target",
                    )
        return targets

    def _bind(
        self, variable: RandomVariable, in_depth: dict[Address, Any] | None, seen: Survey | None
    ) -> Binding:
        if seen:
            parents = self._sublayers.parent if self._sublayers else None
            return PartBinding(variable, seen, self._root["model"].ground, parents)
        if in_depth and self._sublayers:
            return DepthBinding(variable, in_depth, self._sublayers)
        if variable.paths:
            return PathBinding(variable, self._root)
        return Binding(variable, [""], np.ones(1))


@contextmanager
def _about(number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(f"variables[{number}]") from None


def _reach(seen: Survey) -> float:
    """The depth within which the ground matters most: the foundation's depth plus its width."""
    if not len(seen.points):
        raise InputError("give each field in depth a depth (m) to reach", "variables")
    deepest = max(-seen.points[:, 2].min(), 0.0)
    return float(deepest + max(*np.ptp(seen.points[:, :2], axis=0), deepest / 2, 1.0))


def _refuse_overwriting(bindings: Sequence[Binding]) -> None:
    """Two factors on one number multiply; any other overlap would lose one of the variables."""
    claimed: dict[Address, Binding] = {}
    for binding in bindings:
        for address in binding.addresses:
            for other_address, other in claimed.items():
                shorter = min(len(address), len(other_address))
                both_set = binding.absolute and other.absolute
                nested = len(address) != len(other_address)
                if address[:shorter] == other_address[:shorter] and (both_set or nested):
                    raise InputError(
                        f"'{other.variable.label}' and '{binding.variable.label}' set the same "
                        "number; give both the same target, and at most one of them a mean",
                        "variables",
                    )
            claimed[address] = binding


def _with_values(root: dict[str, Any], values: dict[Address, Any]) -> dict[str, Any]:
    typed = {}
    for address, value in values.items():
        keeps_array = isinstance(value_at(root, address), np.ndarray)
        typed[address] = np.asarray(value) if keeps_array else np.asarray(value).tolist()
    return dict(changed(root, typed))


def _called(function: Any, model: Model, value: float) -> Model:
    # The function gets a copy, so that it may call `add`.
    returned = function(model.replace(), value)
    if not isinstance(returned, Model):
        raise InputError(f"returned {type(returned).__name__}; return the Model", "target")
    return returned
