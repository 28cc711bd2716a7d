"""Equivalent-linear response of level ground to vertically travelling shear waves."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from scipy import fft

from pilefem._core.arrays import Array
from pilefem._core.errors import AnalysisError, InputError, warn
from pilefem._core.memory import require_memory
from pilefem._core.spec import Count, NonNegative, Positive, Spec
from pilefem.ground.free_field import FreeField
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion
from pilefem.ground.shear_waves import ShearWaves
from pilefem.ground.sublayers import Sublayers

_PADDINGS = (1.5, 3, 8, 24)  # length of the transform over that of the motion
_RESOLVED = 25.0  # Hz; strain varies with depth however low the motion is cut
_RINGING = 0.005  # the share of the peak that may be left in the padding
_RELIABLE_STRAIN = 0.01
# A deconvolved peak this many times the given one is suspect, and then surely noise.
_NOISY, _RUNAWAY = 1.5, 5


class SiteResponse(Spec):
    """The method of Schnabel, Lysmer and Seed (SHAKE), with the modulus G(1 + 2i·damping).

    The motion is given at `depth` (m): by default the top of the half-space or rock, and 0 for a
    surface motion to be deconvolved. `wave` says whether it is that of an outcrop there or that
    within the ground. Layers with `curves` take stiffness and damping at `strain_ratio` times
    their peak strain, until neither changes by more than `tolerance`. Frequencies above
    `max_frequency` (Hz) are removed.
    """

    depth: NonNegative | None = None
    wave: Literal["outcrop", "within"] = "outcrop"
    strain_ratio: Annotated[Positive, Field(le=1)] = 0.65
    max_frequency: Positive = 25.0
    tolerance: Annotated[Positive, Field(le=0.1)] = 0.001
    max_iterations: Count = 200

    def solve(self, ground: Ground, motion: Motion) -> FreeField:
        """The free field. Raises AnalysisError if the iteration or the waves do not settle."""
        if not isinstance(ground, Ground) or not isinstance(motion, Motion):
            raise InputError("site response needs a Ground and a Motion, in that order")
        column = Sublayers(ground, max(self.max_frequency, _RESOLVED))
        if column.rock and (self.depth or 0) > column.tops[-1] + 1e-9:
            raise InputError(f"got {self.depth:g}; the rock is at {column.tops[-1]:g} m", "depth")
        strain = np.zeros(len(column))
        for padding in _PADDINGS:
            size = fft.next_fast_len(int(padding * max(len(motion), 256)), real=True)
            require_memory(100.0 * size * len(column), "site response", "shorten the motion")
            with np.errstate(all="ignore"):
                field, strain = self._iterate(column, motion, size, strain)
            if not _rings_on(field):
                self._check(field, column, strain)
                return field
        raise AnalysisError(
            "the ground rings on long after the motion ends; give its layers damping or curves"
        )

    def _iterate(
        self, column: Sublayers, motion: Motion, size: int, strain: Array
    ) -> tuple[FreeField, Array]:
        frequencies = fft.rfftfreq(size, motion.time_step)
        omega = 2 * np.pi * frequencies[frequencies <= self.max_frequency]
        omega[0] = 0.02 * np.pi * frequencies[1]  # stands for the limit at rest
        given = fft.rfft(motion.acceleration, size)[: len(omega)]
        depth = np.array([column.tops[-1] if self.depth is None else self.depth])
        used = column.properties(strain)
        for iteration in range(1, self.max_iterations + 1):
            modulus = used[0] * (1 + 2j * used[1])
            waves = ShearWaves(column.tops, modulus, column.soil.density, column.rock, omega)
            surface = given / waves.motion(depth, self.wave == "outcrop")[0]
            histories = fft.irfft(waves.middle_strain() * (surface / omega**2), size)
            strain = self.strain_ratio * np.abs(histories).max(axis=1)
            if not np.isfinite(strain).all():
                raise AnalysisError(self._runaway())
            found = column.properties(strain)
            change = np.abs(np.subtract(found, used)) / np.maximum(found, 1e-3)
            if change.max() <= self.tolerance:
                softened = column.as_ground(*used)
                return FreeField(softened, iteration, motion, waves, surface, size), strain
            used = found
        raise AnalysisError(
            f"site response did not converge in {self.max_iterations} iterations: the soil below "
            f"{column.tops[change.max(axis=0).argmax()]:.3g} m still changes by "
            f"{change.max():.2%}; raise max_iterations, or check the motion's size and the curves"
        )

    def _check(self, field: FreeField, column: Sublayers, strain: Array) -> None:
        base = column.tops[-1]
        if self.depth is not None and self.depth < base:
            peak = np.abs(field.acceleration(base)).max()
            if peak > _RUNAWAY * field._given.peak:
                raise AnalysisError(self._runaway())
            if peak > _NOISY * field._given.peak:
                warn(
                    f"deconvolution gives {peak:.3g} m/s² at the base, well above the given "
                    "motion; this is likely amplified noise, so lower max_frequency"
                )
        curves = [column.source.layers[index].curves for index in column.layer[:-1]]
        peaks = strain / self.strain_ratio * [each is not None for each in curves]
        if peaks.max(initial=0) > _RELIABLE_STRAIN:
            warn(
                f"the shear strain reaches {peaks.max():.1%} below "
                f"{column.tops[peaks.argmax()]:.3g} m; the equivalent-linear method is unreliable "
                f"above {_RELIABLE_STRAIN:.0%}"
            )

    def _runaway(self) -> str:
        return (
            "deconvolution runs away: the softened ground cannot carry this motion up to its "
            f"depth; lower max_frequency (now {self.max_frequency:g} Hz), scale the motion down, "
            "or give it at the base"
        )


def _rings_on(field: FreeField) -> bool:
    """Whether the response would wrap round from the end of the padding into the start."""
    history = np.abs(fft.irfft(field._surface, field._size))
    padding = history[len(field.times) :]
    quiet = padding[len(padding) // 2 : 3 * len(padding) // 4]
    return bool(quiet.max() > _RINGING * history.max())
