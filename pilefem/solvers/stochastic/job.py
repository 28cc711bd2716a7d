"""The work of one sample, wherever it runs."""

from collections.abc import Mapping, Sequence
from contextvars import Context
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError, collecting_warnings, suggestion, warn
from pilefem._core.progress import no_progress
from pilefem.results.result import Result
from pilefem.solvers.stochastic.inputs import RandomInputs
from pilefem.solvers.stochastic.responses import Request, Response, responses_of

# An input error here comes from a drawn value, such as a negative modulus.
_FAILURES = (AnalysisError, InputError, ArithmeticError, np.linalg.LinAlgError)
_LONGEST_MESSAGE = 400

Batch = list[tuple[int, Array]]
"""Samples to run: the number of each, and its scores."""


class Outcome(NamedTuple):
    """The responses of one sample, or none and the cause; and its first warning."""

    sample: int
    responses: tuple[float, ...]
    cause: str = ""
    warning: str = ""


@dataclass(frozen=True)
class Job:
    """All that a worker needs, and what the run with mean inputs gave."""

    inputs: RandomInputs
    responses: list[Response]
    at_mean: list[float] | None
    known_warnings: frozenset[str]
    choices: dict[str, Any]

    def run(self, batch: Batch) -> list[Outcome]:
        """Solve some samples, in a context as empty as a worker's, which no warning leaves."""
        return [Context().run(self._outcome, sample, scores) for sample, scores in batch]

    def _outcome(self, sample: int, scores: Array) -> Outcome:
        raised: list[str] = []
        try:
            with no_progress(), collecting_warnings() as raised:
                model, solver = self.inputs.realise(self.inputs.draws(scores))
                result = solver.solve(model)
            values = tuple(response.read(result) for response in self.responses)
        except _FAILURES as error:
            cause = (str(error) or type(error).__name__)[:_LONGEST_MESSAGE]
            # The last warning is the one nearest the failure, and often says how to avoid it.
            warning = self._first_new(raised[::-1])
            return Outcome(sample, (), f"{cause} (it warned: {warning})" if warning else cause)
        except Exception as error:
            error.add_note(f"This came from sample {sample}; rerun(model, {sample}) repeats it.")
            raise
        return Outcome(sample, values, "", self._first_new(raised))

    def _first_new(self, warnings: list[str]) -> str:
        new = (text for text in warnings if text not in self.known_warnings)
        return next(new, "")[:_LONGEST_MESSAGE]


def first_run(inputs: RandomInputs, requests: Mapping[str, Request], limited: Sequence[str]) -> Job:
    """Solve with mean inputs. That finds input errors early, and compiles once for all workers.

    `limited` names the responses that limit states use; a path among them is added if need be.
    """
    with collecting_warnings() as raised:
        model, solver = inputs.realise(inputs.draws(None))
        try:
            result = solver.solve(model)
        except AnalysisError as error:
            if not requests:
                raise
            result = None
            warn(f"the analysis fails with every input at its mean: {error}")
    responses = responses_of(requests, result)
    for number, name in enumerate(limited):
        if name not in (names := [response.name for response in responses]):
            try:
                (added,) = responses_of({name: name}, result)
            except ValueError:
                problem = f"got '{name}', which is not one response; {suggestion(name, names)}"
                raise InputError(problem, f"limit_states[{number}].response") from None
            responses.append(added._replace(name=name))
    choices = result.choices if isinstance(result, Result) else {}
    return Job(inputs, responses, _values(responses, result), frozenset(raised), choices)


def _values(responses: Sequence[Response], result: Any) -> list[float] | None:
    try:
        return None if result is None else [response.read(result) for response in responses]
    except AnalysisError:
        return None
