"""One component of ground acceleration."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, field_validator

from pilefem._core import checks
from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem._core.spec import Positive, Spec
from pilefem.ground.oscillator import pseudo_acceleration

MAX_POINTS = 10_000_000


def integrate(acceleration: Array, time_step: float) -> tuple[Array, Array]:
    """Velocity and displacement from rest, exact if acceleration is linear between its rows."""
    before, after = acceleration[:-1], acceleration[1:]
    velocity, displacement = np.zeros_like(acceleration), np.zeros_like(acceleration)
    velocity[1:] = np.cumsum((before + after) * (time_step / 2), axis=0)
    steps = velocity[:-1] * time_step + (2 * before + after) * (time_step**2 / 6)
    displacement[1:] = np.cumsum(steps, axis=0)
    return velocity, displacement


def point_count(duration: float, time_step: float) -> int:
    """How many samples span a duration, if that is a workable number."""
    count = duration / time_step + 1 + 1e-6
    if not 2 <= count <= MAX_POINTS:
        raise InputError(
            f"{time_step:g} s over {duration:g} s gives {count // 1:.3g} points; "
            f"it must give 2 to {MAX_POINTS:,}",
            "time_step",
        )
    return int(count)


class Motion(Spec):
    """Acceleration (m/s²) at equal steps (s) from t = 0, linear between the samples."""

    acceleration: Array = Field(kw_only=False)
    time_step: Positive = Field(kw_only=False)
    name: str = ""

    @field_validator("acceleration", mode="plain")
    @classmethod
    def _samples(cls, value: Any) -> Array:
        samples = checks.numbers("", value)
        if samples.ndim != 1 or samples.size < 2:
            raise InputError(f"got shape {samples.shape}; give one list of two or more values")
        samples.flags.writeable = False
        return samples

    def cautions(self) -> list[str]:
        found = []
        if self.peak > 50:
            found.append(f"a peak acceleration of {self.peak:.4g} is unusual; the unit is m/s²")
        if self.time_step > 0.1:
            found.append(f"time_step = {self.time_step:g} is long for a record; the unit is s")
        return found

    def __len__(self) -> int:
        return len(self.acceleration)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Motion)
            and (self.time_step, self.name) == (other.time_step, other.name)
            and np.array_equal(self.acceleration, other.acceleration)
        )

    def __hash__(self) -> int:
        return hash((len(self), self.peak, self.time_step))

    @property
    def times(self) -> Array:
        return self.time_step * np.arange(len(self))

    @property
    def duration(self) -> float:
        return self.time_step * (len(self) - 1)

    @property
    def peak(self) -> float:
        """The largest absolute acceleration (m/s²)."""
        return float(np.abs(self.acceleration).max())

    @property
    def velocity(self) -> Array:
        """m/s, starting from rest."""
        return integrate(self.acceleration, self.time_step)[0]

    @property
    def displacement(self) -> Array:
        """m, starting from rest."""
        return integrate(self.acceleration, self.time_step)[1]

    def scaled(self, factor: float | None = None, *, peak: float | None = None) -> Self:
        """The motion times a factor, or scaled to a peak acceleration (m/s²)."""
        if factor is not None and peak is None:
            scale = checks.one("factor", checks.numbers("factor", factor))
        elif factor is None and peak is not None:
            if self.peak < 1e-30:
                raise InputError("the motion is zero throughout and cannot be scaled", "peak")
            scale = checks.one("peak", checks.positive("peak", peak)) / self.peak
        else:
            raise InputError("give exactly one of factor, peak")
        return self.replace(acceleration=scale * self.acceleration)

    def trimmed(self, start: float = 0.0, end: float | None = None) -> Self:
        """The part from `start` to `end` (s), moved to begin at t = 0."""
        first = checks.one("start", checks.between("start", start, 0, self.duration))
        last = self.duration if end is None else checks.one("end", checks.positive("end", end))
        slack = 1e-6 * self.time_step
        kept = self.acceleration[(self.times >= first - slack) & (self.times <= last + slack)]
        if len(kept) < 2:
            raise InputError(f"got {last:g}; it must be a step or more after {first:g} s", "end")
        return self.replace(acceleration=kept)

    def resampled(self, time_step: float) -> Self:
        """The motion at another step (s).

        A shorter step interpolates linearly. A longer one first removes what lies above 80% of
        the new Nyquist frequency, which would otherwise alias.
        """
        step = checks.one("time_step", checks.positive("time_step", time_step))
        times = step * np.arange(point_count(self.duration, step))
        if step <= self.time_step * (1 + 1e-9):
            samples = np.interp(times, self.times, self.acceleration)
        else:
            from scipy.interpolate import CubicSpline
            from scipy.signal import butter, sosfiltfilt

            sections = butter(8, 0.8 * self.time_step / step, output="sos")
            smooth = sosfiltfilt(sections, self.acceleration, padlen=min(len(self) - 1, 200))
            samples = CubicSpline(self.times, smooth)(times)
        return self.replace(acceleration=samples, time_step=step)

    def baseline_corrected(self) -> Self:
        """The motion less the parabola that brings it to rest where it started.

        Final velocity, final displacement and mean displacement all become zero.
        """
        shapes = np.vander(np.linspace(-1, 1, len(self)), 3)
        velocity, displacement = integrate(np.c_[shapes, self.acceleration], 1 / len(self))
        drift = np.array([velocity[-1], displacement[-1], displacement.mean(axis=0)])
        weights = np.linalg.lstsq(drift[:, :3], drift[:, 3])[0]
        return self.replace(acceleration=self.acceleration - shapes @ weights)

    def response_spectrum(self, periods: ArrayLike, damping: float = 0.05) -> Array:
        """Pseudo-acceleration ω²·max|u| (m/s²) of oscillators with these periods (s)."""
        wanted = checks.between("periods", periods, 0, 1000)
        ratio = checks.one("damping", checks.between("damping", damping, 0, 0.99))
        peaks = [
            pseudo_acceleration(self.acceleration, self.time_step, period, ratio)
            for period in wanted.flat
        ]
        return np.reshape(peaks, wanted.shape)
