"""Every sample of a run, numbered in the order asked for, whatever the order they finish in."""

from array import array
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from pilefem._core.arrays import Array
from pilefem.solvers.stochastic.checkpoint import Checkpoint, signature
from pilefem.solvers.stochastic.job import Job, Outcome
from pilefem.solvers.stochastic.runner import Runner


class Reached(Exception):
    """The run has come to the sample that its ledger was told to stop at."""

    def __init__(self, scores: Array) -> None:
        self.scores = scores


class Ledger:
    """Takes each sample from the checkpoint, or else has it solved and adds it there."""

    def __init__(self, job: Job, runner: Runner, checkpoint: Checkpoint) -> None:
        self._job, self._runner, self._checkpoint = job, runner, checkpoint
        self._inputs, self._responses, self._levels = array("d"), array("d"), array("i")
        self._signatures: dict[int, int] = {}
        self.causes: dict[int, str] = {}
        self.warnings: dict[int, str] = {}
        self.finished, self.wanted = 0, -1

    def __len__(self) -> int:
        return len(self._levels)

    @property
    def levels(self) -> Array:
        """The level of subset simulation that asked for each sample."""
        return np.array(self._levels)

    @property
    def inputs(self) -> Array:
        """One row per sample."""
        return np.array(self._inputs).reshape(len(self), -1)

    def responses(self, first: int = 0) -> Array:
        """One row per sample from `first` on; NaN where it failed."""
        width = len(self._job.responses)
        return np.array(self._responses[first * width :]).reshape(-1, width)

    def add(
        self, scores: Iterable[Array], level: int, total: int, report: Callable[[float], None]
    ) -> None:
        """Find the outcomes of more samples, out of the `total` that are expected."""
        unsolved = self._unsolved(scores, level)
        for outcomes in self._runner.run(unsolved, lambda: max(total - self.finished, 1)):
            self._checkpoint.add([(self._signatures.pop(each.sample), each) for each in outcomes])
            for outcome in outcomes:
                self._keep(outcome)
            report(self.finished)
        report(self.finished)

    def _unsolved(self, scores: Iterable[Array], level: int) -> Iterator[tuple[int, Array]]:
        inputs = self._job.inputs
        for each in scores:
            sample, signed = len(self), signature(each)
            if sample == self.wanted:
                raise Reached(each)
            self._levels.append(level)
            recorded = inputs.recorded(inputs.draws(each)).values()
            self._inputs.extend(float(value) for value, _ in recorded)
            self._responses.extend([np.nan] * len(self._job.responses))
            if earlier := self._checkpoint.take(sample, signed):
                self._keep(earlier)
            else:
                self._signatures[sample] = signed
                yield sample, each

    def _keep(self, outcome: Outcome) -> None:
        self.finished += 1
        start = outcome.sample * len(self._job.responses)
        self._responses[start : start + len(outcome.responses)] = array("d", outcome.responses)
        if outcome.cause:
            self.causes[outcome.sample] = outcome.cause
        if outcome.warning:
            self.warnings[outcome.sample] = outcome.warning
