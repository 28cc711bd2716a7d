"""The stochastic analysis of a case file."""

import re
import reprlib
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pilefem._core.errors import InputError, warn
from pilefem._core.spec import Index, Spec
from pilefem.io.case.draft import CHECKPOINT, Analysis, AnalysisReader, Draft, TableReader
from pilefem.io.case.section import Section, folded
from pilefem.model.model import Model
from pilefem.model.piles import Piles
from pilefem.results.result import Result
from pilefem.solvers.stochastic.highway import capacity_cov, highway_variables
from pilefem.solvers.stochastic.study import Stochastic
from pilefem.solvers.stochastic.variables import RandomVariable

_KEYS = ("samples", "seed", "sampling", "responses", "correlations", "limit_states", "workers")
_TABLES = ("solver", "variables", "highway_variables")
_PRESET_KEYS = ("capacity_cov", "tip_soil", "scatter")
_CAPACITY_KEYS = ("blow_count_cov", "distance", "horizontal_scale", "local_tests")


class _Choice(Spec):
    rerun: Index


@dataclass(frozen=True)
class _Rerun:
    """One sample of a study, with the full results of its own analysis."""

    study: Stochastic
    sample: int

    def solve(self, model: Model) -> Result:
        result: Result = self.study.rerun(model, self.sample)
        return replace(result, choices={**result.choices, "sample": self.sample})


def _stochastic(section: Section, draft: Draft) -> Analysis:
    section.allow(*_KEYS, *_TABLES, "rerun")
    inner = section.child("solver")
    if inner is None:
        raise section.error('is missing; add [analysis.solver] with type = "static"', "solver")
    if folded(str(inner.values.get("type"))) == "stochastic":
        raise inner.error("cannot be stochastic too; name the analysis of one sample", "type")
    variables = [each.build(RandomVariable) for each in section.children("variables")]
    if draft.origins.loads and len(draft.root.children("loads")) > 1:
        _warn_of_load_numbers(variables)
    if (preset := section.child("highway_variables")) is not None:
        variables += _preset(preset, draft.model())
    given = {"solver": draft.analysis(inner), "variables": variables, **_from_options(draft)}
    if "limit_states" in section:
        states = [each.values for each in section.children("limit_states")]
        section = Section({**section.values, "limit_states": states}, section.key, section.folder)
    study = section.without("highway_variables", "rerun").build(Stochastic, **given)
    if "rerun" not in section:
        return study
    with section.located():
        return _Rerun(study, _Choice(rerun=section.values["rerun"]).rerun)


def _warn_of_load_numbers(variables: list[RandomVariable]) -> None:
    for number, variable in enumerate(variables):
        if re.search(r"\bloads[.\[]-?\d", str(variable.target)):
            warn(
                f"analysis.variables[{number}].target: each row of a load table counts as one "
                "load here, unlike the [[loads]] tables; check the position"
            )


def _from_options(draft: Draft) -> dict[str, Any]:
    options = draft.options
    given = {key: getattr(options, key) for key in ("samples", "workers", "scheduler")}
    given["checkpoint"] = options.out and options.out / CHECKPOINT
    return {key: value for key, value in given.items() if value is not None}


def _preset(section: Section, model: Model) -> list[RandomVariable]:
    section.allow(*_PRESET_KEYS, *_CAPACITY_KEYS)
    keys = section.without(*_CAPACITY_KEYS).values
    if isinstance(keys.get("tip_soil"), str):
        keys["tip_soil"] = folded(keys["tip_soil"])
    with section.located():
        if capacity := section.without(*_PRESET_KEYS).values:
            if "capacity_cov" in keys or "blow_count_cov" not in capacity:
                raise InputError("give capacity_cov, or else blow_count_cov and its other keys")
            keys["capacity_cov"] = _largest_capacity_cov(model, capacity)
        return highway_variables(**keys)


def _largest_capacity_cov(model: Model, keys: dict[str, Any]) -> float:
    if not isinstance(local := keys.get("local_tests", True), bool):
        raise InputError(f"got {reprlib.repr(local)}; give true or false", "local_tests")
    groups = [each for each in model.components if isinstance(each, Piles)]
    sizes = {
        (float(diameter), float(length))
        for piles in groups
        for diameter, length in np.broadcast(piles.diameter, piles.length)
    }
    if model.ground is None or not sizes:
        raise InputError("needs a ground and piles; add them", "blow_count_cov")
    return max(capacity_cov(model.ground, *size, **keys) for size in sizes)


TABLES: dict[str, TableReader] = {}
ANALYSES: dict[str, AnalysisReader] = {"stochastic": _stochastic}
