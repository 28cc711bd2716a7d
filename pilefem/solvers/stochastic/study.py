"""The stochastic solver."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator
from threadpoolctl import threadpool_limits

import pilefem
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, ModelWarning
from pilefem._core.memory import require_memory
from pilefem._core.progress import progress
from pilefem._core.spec import Count, Index
from pilefem.model.model import Model
from pilefem.results.stochastic import StochasticResult
from pilefem.solvers.base import Solver
from pilefem.solvers.stochastic.checkpoint import Checkpoint
from pilefem.solvers.stochastic.findings import result_of
from pilefem.solvers.stochastic.fingerprint import fingerprint
from pilefem.solvers.stochastic.inputs import RandomInputs
from pilefem.solvers.stochastic.job import Job, first_run
from pilefem.solvers.stochastic.ledger import Ledger, Reached
from pilefem.solvers.stochastic.runner import Runner
from pilefem.solvers.stochastic.sampling import scores_of
from pilefem.solvers.stochastic.subset import Level, subset_simulation
from pilefem.solvers.stochastic.variables import Correlation, LimitState, RandomVariable

_MOST_SAMPLES = 10_000_000
_MOST_WORKERS = 256
_FEWEST_FOR_SUBSETS = 100
_RESERVED = ("sample", "level", "cause", "input")


class Stochastic(Solver[StochasticResult]):
    """Runs `solver`, any object with solve(model), on samples of the random `variables`.

    `responses` lists paths into the solver's result, or maps names to paths or functions of the
    result. `correlations` holds (name, name, coefficient). With `sampling` "subset", `samples` is
    the number in each level. `workers` defaults to all cores; a `scheduler`, which is a Dask
    address or client, takes their place. Finished samples go to the file `checkpoint`, and a
    later run resumes from it.
    One `seed` gives the same samples wherever and however often they run.
    """

    solver: Any = Field(kw_only=False)
    variables: tuple[RandomVariable, ...] = Field(kw_only=False)
    responses: dict[str, str | Callable[..., Any]] = Field(default={}, kw_only=False)
    samples: Annotated[Count, Field(ge=2, le=_MOST_SAMPLES)] = 1000
    seed: Index = 0
    sampling: Literal["monte-carlo", "latin-hypercube", "sobol", "subset"] = "monte-carlo"
    correlations: tuple[tuple[str, str, Correlation], ...] = ()
    limit_states: tuple[LimitState, ...] = ()
    workers: Annotated[Count, Field(le=_MOST_WORKERS)] | None = None
    scheduler: Any = None
    checkpoint: Path | None = None

    @field_validator("responses", mode="before")
    @classmethod
    def _named(cls, given: Any) -> Any:
        if isinstance(given, str) or callable(given):
            given = [given]
        if not isinstance(given, list | tuple):
            return given
        names = [getattr(each, "__name__", str(each)) for each in given]
        names = ["response" if name == "<lambda>" else name for name in names]
        _require_distinct(names, "", "map distinct names to them")
        return dict(zip(names, given, strict=True))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if isinstance(self.solver, type) or not callable(getattr(self.solver, "solve", None)):
            raise InputError("give an object with solve(model), such as Static()", "solver")
        if not self.variables:
            raise InputError("is empty; give at least one", "variables")
        for key in ("variables", "limit_states"):
            _require_distinct([each.label for each in getattr(self, key)], key, "name each")
        for name in {*self.responses, *(each.label for each in self.variables)} & {*_RESERVED}:
            raise InputError(f"'{name}' names a column of the results; choose another name")
        if self.sampling == "subset" and len(self.limit_states) != 1:
            raise InputError("subset simulation needs exactly one", "limit_states")
        if self.sampling == "subset" and self.samples < _FEWEST_FOR_SUBSETS:
            mend = f"subset simulation needs at least {_FEWEST_FOR_SUBSETS} in each level"
            raise InputError(f"got {self.samples}; {mend}", "samples")
        return self

    def rerun(self, model: Model, sample: int) -> Any:
        """Solve one sample alone, and return the wrapped solver's whole result.

        A sample that failed raises its error. In subset simulation the later levels depend on the
        earlier ones, which come from the checkpoint or are solved again.
        """
        if not 0 <= sample < (_MOST_SAMPLES if self.sampling == "subset" else self.samples):
            raise InputError(f"got {sample}; samples run from 0 to {self.samples - 1}", "sample")
        with threadpool_limits(1):
            inputs = self._inputs(model)
            if sample < self.samples:
                design = scores_of(self.sampling, self.seed, self.samples, inputs.size, sample)
                scores = next(design)
            else:
                scores = self._replayed(model, inputs, sample)
            varied, solver = inputs.realise(inputs.draws(scores))
            return solver.solve(varied)

    def _solve(self, model: Model) -> StochasticResult:
        # One thread here as on the workers, since the order of a sum changes its last digits.
        with threadpool_limits(1):
            with self._opened(model, self._inputs(model)) as (job, ledger):
                levels = self._run(job, ledger)
            result = result_of(job, ledger, self.limit_states, levels)
        choices = {"sampling": self.sampling, "seed": self.seed, "confidence": 0.95}
        return replace(result, choices={**job.choices, **choices})

    def _inputs(self, model: Model) -> RandomInputs:
        return RandomInputs(model, self.solver, self.variables, self.correlations)

    @contextmanager
    def _opened(self, model: Model, inputs: RandomInputs) -> Iterator[tuple[Job, Ledger]]:
        case = self._fingerprint(model) if self.checkpoint else ""
        checkpoint = Checkpoint(self.checkpoint, case)
        job = first_run(inputs, self.responses, [state.response for state in self.limit_states])
        columns = len(job.responses) + len(inputs.recorded(inputs.draws(None)))
        require_memory(48.0 * columns * self.samples, f"{self.samples} samples", "use fewer")
        checkpoint.begin([response.name for response in job.responses], job.at_mean)
        runner = Runner(job, self.workers, self.scheduler)
        with closing(runner), warnings.catch_warnings():
            warnings.simplefilter("ignore", ModelWarning)  # the result gathers them
            yield job, Ledger(job, runner, checkpoint)

    def _fingerprint(self, model: Model) -> str:
        """All that decides the outcome of a sample. More samples may be added to a checkpoint."""
        design = (self.seed, self.sampling, self.sampling == "latin-hypercube" and self.samples)
        study = (self.solver, self.variables, self.correlations, self.responses, design)
        return fingerprint((pilefem.__version__, model.replace(title=""), study))

    def _run(self, job: Job, ledger: Ledger) -> list[Level]:
        if self.sampling == "subset":
            # The number of levels is not known ahead: each one halves what is left of the bar.
            with progress("Subset simulation", 1) as report:
                margins = partial(
                    self._margins,
                    job,
                    ledger,
                    lambda done: report(1 - 0.5 ** (done / self.samples)),
                )
                levels = subset_simulation(margins, self.seed, self.samples, job.inputs.size)
                report(1)
            return levels
        with progress("Samples", self.samples) as report:
            scores = scores_of(self.sampling, self.seed, self.samples, job.inputs.size)
            ledger.add(scores, 0, self.samples, report)
        return []

    def _margins(
        self, job: Job, ledger: Ledger, report: Callable[[float], None], scores: Array, level: int
    ) -> Array:
        first, state = len(ledger), self.limit_states[0]
        ledger.add(scores, level, first + len(scores), report)
        column = [response.name for response in job.responses].index(state.response)
        return state.margin(ledger.responses(first)[:, column])

    def _replayed(self, model: Model, inputs: RandomInputs, sample: int) -> Array:
        with self._opened(model, inputs) as (job, ledger):
            ledger.wanted = sample
            try:
                self._run(job, ledger)
            except Reached as reached:
                return reached.scores
        raise InputError(f"got {sample}; samples run from 0 to {len(ledger) - 1}", "sample")


def _require_distinct(names: list[str], key: str, mend: str) -> None:
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two are called '{name}'; {mend}", key)
