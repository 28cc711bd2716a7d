"""The tables that describe a site: a motion, ground from a boring log, and their response."""

from functools import partial
from pathlib import Path
from typing import Literal

from pilefem._core.spec import Count, Index, NonNegative, Number, Poisson, Positive, Spec
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion
from pilefem.ground.site_response import SiteResponse
from pilefem.ground.spectra import design_spectrum, synthetic_motion
from pilefem.io.boring_log import read_boring_log
from pilefem.io.case.draft import Draft
from pilefem.io.case.origins import warn_by_key
from pilefem.io.case.section import Section
from pilefem.io.records import read_motion
from pilefem.solvers.free_field import FreeFieldAnalysis

_RECORD_KEYS = ("units", "component")
_SYNTHETIC_KEYS = ("seed", "duration", "ground_class")


class _MotionKeys(Spec):
    file: Path | None = None
    units: str | None = None
    component: str | Count | None = None
    time_step: Positive | None = None
    seed: Index | None = None
    duration: Positive = 30.0
    ground_class: Count = 2
    start: NonNegative = 0.0
    end: Positive | None = None
    baseline_correction: bool = False
    resample: Positive | None = None
    scale: Number | None = None
    peak: Positive | None = None


class _LogKeys(Spec):
    boring_log: Path
    water_depth: NonNegative | None = None
    poisson: Poisson = 0.3
    base: Literal["half-space", "rock"] = "half-space"


def motion_of(section: Section) -> Motion:
    """A record (`file`) or a synthetic motion (`seed`), trimmed, corrected and scaled."""
    keys = section.build(_MotionKeys)
    for key in _SYNTHETIC_KEYS if keys.file else _RECORD_KEYS:
        if key in section:
            belongs = "a synthetic motion, not to a file" if keys.file else "a file"
            raise section.error(f"belongs to {belongs}; remove it", key)
    if keys.scale is not None and keys.peak is not None:
        raise section.error("give scale or peak, not both")
    with section.located():
        keys._exactly_one("file", "seed")
        motion = _source(keys).trimmed(keys.start, keys.end)
        if keys.resample is not None:
            motion = motion.resampled(keys.resample)
        if keys.baseline_correction:
            motion = motion.baseline_corrected()
        if keys.scale is not None or keys.peak is not None:
            motion = motion.scaled(keys.scale, peak=keys.peak)
    warn_by_key(motion, section.key)
    return motion


def logged_ground(section: Section) -> Ground:
    """The ground of a table that has `boring_log` in place of layers."""
    if "layers" in section:
        raise section.error("give layers or boring_log, not both")
    keys = section.build(_LogKeys)
    ground = read_boring_log(
        keys.boring_log, water_depth=keys.water_depth, poisson=keys.poisson, base=keys.base
    )
    warn_by_key(ground, f"{section.key}.boring_log")
    return ground


def free_field_analysis(section: Section, draft: Draft) -> FreeFieldAnalysis:
    """The analysis of the ground alone, under the case's [motion] and [site_response]."""
    section.allow()
    motion, site = draft.root.child("motion"), draft.root.child("site_response")
    if motion is None:
        raise draft.root.error("is missing; add it, with a file or a seed", "motion")
    settings = SiteResponse() if site is None else site.build(SiteResponse)
    return FreeFieldAnalysis(motion=motion_of(motion), site_response=settings)


def _source(keys: _MotionKeys) -> Motion:
    if keys.file is not None:
        component = None if keys.component is None else str(keys.component)
        return read_motion(
            keys.file, units=keys.units, time_step=keys.time_step, component=component
        )
    assert keys.seed is not None
    return synthetic_motion(
        partial(design_spectrum, ground_class=keys.ground_class),
        seed=keys.seed,
        duration=keys.duration,
        time_step=keys.time_step or 0.01,
    )
