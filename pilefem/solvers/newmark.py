"""Response in time to ground motion and to varying loads."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from pilefem._core import checks
from pilefem._core.errors import InputError, warn
from pilefem._core.memory import require_memory
from pilefem._core.spec import Index, NonNegative, Number, Positive
from pilefem.elements.contact import ContactElement
from pilefem.ground.motion import Motion, point_count
from pilefem.ground.site_response import SiteResponse
from pilefem.model.model import Model
from pilefem.model.system import System
from pilefem.results.earthquake import EarthquakeResult
from pilefem.solvers.base import Solver
from pilefem.solvers.transient import excitation, rayleigh
from pilefem.solvers.transient.condensation import Condensed
from pilefem.solvers.transient.data import Scheme
from pilefem.solvers.transient.equations import Equations
from pilefem.solvers.transient.excitation import LoadHistory
from pilefem.solvers.transient.integration import Integration
from pilefem.solvers.transient.loading import Loading
from pilefem.solvers.transient.responses import Responses
from pilefem.solvers.transient.source import Source

Ratio = Annotated[NonNegative, Field(lt=1)]


class Newmark(Solver[EarthquakeResult]):
    """Newmark-β integration with Newton iterations, from rest under the static loads.

    `motion` shakes the ground along `direction`: uniformly, through a `site_response`, or as a
    dict of motions by depth (m). `loads` vary load cases over time, and `static_cases` (by
    default, the default case) act throughout. `time_step` and `duration` (s) default to the
    motion's. `alpha`, from −1/3 to 0, adds HHT damping and sets the default `beta` and `gamma`.

    `damping` is a Rayleigh ratio for all parts, or a dict of ratios by part. It holds at
    `damping_frequencies` (Hz), by default those of the two main modes. A boundary-element
    foundation is fitted up to `max_frequency` (Hz), or the site response's if that is lower.

    `store` keeps "peaks" alone, "histories" of the main nodes (and of `nodes`) and points, or
    "all". `frames` is the number of instants kept for an animation.
    """

    motion: Motion | dict[float, Motion] | None = Field(default=None, kw_only=False)
    direction: Literal["x", "y", "z"] = "x"
    site_response: SiteResponse | None = None
    loads: tuple[LoadHistory, ...] = ()
    static_cases: tuple[str, ...] | None = None
    time_step: Positive | None = None
    duration: Positive | None = None
    alpha: Annotated[Number, Field(ge=-1 / 3, le=0)] = 0.0
    beta: Annotated[NonNegative, Field(le=1)] | None = None
    gamma: Annotated[Number, Field(ge=0.5, le=1.5)] | None = None
    damping: Ratio | dict[str, Ratio] = 0.0
    damping_frequencies: tuple[Positive, Positive] | None = None
    max_frequency: Positive = 10.0
    store: Literal["peaks", "histories", "all"] = "histories"
    nodes: tuple[Index, ...] = ()
    frames: Index = 0

    @field_validator("motion", mode="plain")
    @classmethod
    def _motions(cls, value: Any) -> Any:
        for depth, motion in value.items() if isinstance(value, dict) else [(0, value)]:
            checks.one("depth", checks.non_negative("depth", depth))
            if not isinstance(motion, Motion) and value is not None:
                raise InputError(f"got {type(motion).__name__}; give a Motion, or one per depth")
        return value

    @field_validator("damping", mode="before")
    @classmethod
    def _each_ratio(cls, value: Any) -> Any:
        # Checked here, so that an error speaks of one ratio and not of a union.
        for part, ratio in value.items() if isinstance(value, dict) else [("", value)]:
            if type(ratio) not in (int, float, np.float64) or not 0 <= ratio < 1:
                raise InputError(f"got {ratio!r}; give a fraction, 0.05 for 5%", str(part))
        return value

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.motion and not self.loads:
            raise InputError(
                "is missing; give a motion, loads that vary with time, or both", "motion"
            )
        if not self.motion and self.time_step is None:
            raise InputError("is missing; without a motion there is no default", "time_step")
        if self.site_response and not (isinstance(self.motion, Motion) and self.direction != "z"):
            raise InputError(
                "needs one horizontal motion; give that, or remove it", "site_response"
            )
        if self.frames and self.store == "peaks":
            raise InputError('are not kept with store = "peaks"; use "histories"', "frames")
        if self.gamma is not None and self.gamma < 0.5 - self.alpha - 1e-9:
            raise InputError(
                f"got {self.gamma:g}, which is unstable with alpha = {self.alpha:g}; leave it out, "
                f"or give at least 1/2 − alpha = {0.5 - self.alpha:g}",
                "gamma",
            )
        return self

    def _solve(self, model: Model) -> EarthquakeResult:
        scheme, steps = self._grid()
        axis = "xyz".index(self.direction) if self.motion else None
        system = model.assemble(dynamic=True)
        self._require_fitting(system)
        source = Source(self.motion or None, self.site_response, axis or 0, scheme.time_step, steps)
        system, shaking, condensed = source.apply(system, self.max_frequency)
        varying = [each.case for each in self.loads]
        static = excitation.static_cases(system, self.static_cases, varying)
        loading = Loading(system, shaking, static, self.loads, scheme.time_step * np.arange(steps))
        damping, choices = self._damping(system, axis)
        equations = Equations(system, loading.supports(), damping)
        drive = loading.drive(equations, axis)
        responses = Responses(equations, self.store, self.nodes)
        kept = steps if self.store == "all" else min(self.frames, steps)
        require_memory(
            48.0 * system.full_size * kept, "the histories", "store less, or fewer frames"
        )
        stops = np.linspace(0, steps - 1, min(self.frames, steps)).round().astype(int).tolist()
        run = Integration(equations, responses.recorder.close(steps), scheme)
        run.settle(*loading.at_rest(drive))
        run.start(drive)
        run.run(drive, stops)
        result = responses.result(run, shaking, axis, stops)
        result.choices.update(choices, beta=scheme.beta, gamma=scheme.gamma, static_cases=static)
        result.choices.update(alpha=scheme.alpha, ground_motion=source.kind)
        return result if condensed is None else self._with_fit(result, condensed)

    def _grid(self) -> tuple[Scheme, int]:
        """The scheme, and the number of instants."""
        motions = list(self.motion.values()) if isinstance(self.motion, dict) else [self.motion]
        given = [each for each in motions if each is not None]
        step = self.time_step or min(each.time_step for each in given)
        ends = [*(each.duration for each in given), *(each.times[-1] for each in self.loads)]
        beta = (1 - self.alpha) ** 2 / 4 if self.beta is None else self.beta
        gamma = 0.5 - self.alpha if self.gamma is None else self.gamma
        return Scheme(step, beta, gamma, self.alpha), point_count(self.duration or max(ends), step)

    def _require_fitting(self, system: System) -> None:
        if self.motion and self.direction == "y" and system.choices.get("plane"):
            raise InputError('got "y", but the model lies in the x–z plane; turn it', "direction")
        if self.motion and self.direction != "z" and system.vertical:
            raise InputError('got "vertical"; horizontal shaking needs "full"', "interaction")
        if self.motion and self.direction == "y" and "pier_along_y" in system.choices:
            warn("the pier stays elastic along y, since it has no bending_y")
        contacts = [each for each in system.elements if isinstance(each, ContactElement)]
        layers = system.ground.layers if system.ground and contacts else ()
        if any(any(each.limits) for each in contacts) or any(each.limits for each in layers):
            warn("in time this ground model is linear, and ignores `limits`; see HighwaySprings")

    def _damping(
        self, system: System, axis: int | None
    ) -> tuple[dict[str, tuple[float, float]], dict[str, Any]]:
        ratios = rayleigh.ratios_by_part(system, self.damping)
        rayleigh.warn_of_undamped_ground(system, ratios)
        if not ratios:
            return {}, {"rayleigh_damping": "none"}
        frequencies = self.damping_frequencies or rayleigh.main_frequencies(system, axis)
        factors = {part: rayleigh.coefficients(each, frequencies) for part, each in ratios.items()}
        return factors, {"rayleigh_damping": ratios, "damping_frequencies": list(frequencies)}

    def _with_fit(self, result: EarthquakeResult, condensed: Condensed) -> EarthquakeResult:
        result.summary["fit_error"] = condensed.summary()
        if self.store == "peaks":
            return result
        table, charts = condensed.report()
        tables = result.tables | {"impedance_fit": table}
        return replace(result, tables=tables, charts=(*result.charts, *charts))
