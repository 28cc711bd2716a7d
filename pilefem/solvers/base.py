"""What the built-in solvers share: each result is stamped with its inputs and warnings."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any, Generic, TypeVar

import numpy as np

from pilefem._core.errors import InputError, collecting_warnings
from pilefem._core.spec import Spec
from pilefem.model.model import Model
from pilefem.results.result import Result

AnyResult = TypeVar("AnyResult", bound=Result)
_LONGEST_LIST = 500


class Solver(Spec, Generic[AnyResult]):
    """A strategy: its fields are its settings, and `_solve` does the work."""

    def solve(self, model: Model) -> AnyResult:
        """Analyse the model, leaving it unchanged. Raises AnalysisError if the solve fails."""
        if not isinstance(model, Model):
            raise InputError(f"got {type(model).__name__}; pass a Model to solve")
        with collecting_warnings() as raised:
            result = self._solve(model)
        suspect = _cautions([model.ground, model.ground_model, *model.components, self])
        stamp: dict[str, Any] = {
            "title": model.title,
            "inputs": _inputs(model, self),
            "warnings": tuple(dict.fromkeys([*suspect, *raised, *result.warnings])),
        }
        cases = {name: replace(case, **stamp) for name, case in result.cases.items()}
        return replace(result, cases=cases, **stamp)

    def _solve(self, model: Model) -> AnyResult:
        raise NotImplementedError


def _cautions(value: object) -> list[str]:
    if isinstance(value, Spec):
        return [*value.cautions(), *_cautions(list(vars(value).values()))]
    if isinstance(value, list | tuple) and value and not isinstance(value[0], float):
        return [caution for item in value for caution in _cautions(item)]
    return []


def _inputs(model: Model, solver: Spec) -> dict[str, Any]:
    return {
        "ground": plain(model.ground),
        "ground_model": plain(model.ground_model),
        "greens_function": plain(model.greens_function),
        "mesh": plain(model.mesh),
        "components": plain([*model.components, *model.elements]),
        "analysis": plain(solver),
    }


def plain(value: object) -> Any:
    """A description that JSON can hold. Objects other than specs appear by type alone."""
    if isinstance(value, Spec):
        fields = {key: plain(item) for key, item in vars(value).items() if item is not None}
        return {"type": type(value).__name__, **fields}
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biuf":
        return value.tolist() if value.size <= _LONGEST_LIST else f"{value.size} values"
    if isinstance(value, list | tuple) and value and isinstance(value[0], float):
        return list(value)
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, PurePath):
        return value.name
    if value is None or isinstance(value, bool | int | float | str):
        return value
    return {"type": type(value).__name__}
