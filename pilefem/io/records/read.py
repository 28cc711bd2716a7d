"""From a record file to motions in m/s²."""

import math
from pathlib import Path
from typing import Any

from pilefem._core import checks
from pilefem._core.errors import InputError
from pilefem.ground.motion import Motion
from pilefem.io.numerals import plain
from pilefem.io.records import agencies
from pilefem.io.records.columns import read_columns
from pilefem.io.records.record import Record
from pilefem.io.text import read_text
from pilefem.io.units import conversion

_READERS = (
    agencies.read_smc,
    agencies.read_esm,
    agencies.read_nied,
    agencies.read_jma,
    agencies.read_peer,
)


def read_motion(
    path: str | Path,
    *,
    units: str | None = None,
    time_step: float | None = None,
    component: str | None = None,
) -> Motion:
    """Read a PEER, K-NET, KiK-net, JMA, SMC, ESM or plain text record.

    Give `units` ("g", "gal", "m/s2", ...) and `time_step` (s) where the file does not state
    them. `component` names one of several, such as "EW"; the default is the first.
    """
    _, motions, chosen = _read(path, units, time_step, component)
    return motions[chosen]


def describe_record(
    path: str | Path,
    *,
    units: str | None = None,
    time_step: float | None = None,
    component: str | None = None,
) -> dict[str, Any]:
    """What a record holds, in s and m/s². `components` gives the peak of each."""
    form, motions, chosen = _read(path, units, time_step, component)
    motion = motions[chosen]
    return {
        "format": form,
        "points": len(motion),
        "dt": motion.time_step,
        "peak": motion.peak,
        "duration": motion.duration,
        "component": chosen,
        "components": {name: each.peak for name, each in motions.items()},
    }


def _read(
    path: str | Path, units: str | None, time_step: float | None, component: str | None
) -> tuple[str, dict[str, Motion], str]:
    texts = (line.strip() for line in plain(read_text(path)).split("\n"))
    lines = [(number, text) for number, text in enumerate(texts, 1) if text.strip(',;"\t ')]
    try:
        record = next(filter(None, (read(lines) for read in _READERS)), None) or read_columns(lines)
        size, step = _size_and_step(record, units, time_step)
        several = len(record.components) > 1
        motions = {
            name: Motion(size * values, step, name=Path(path).name + f" {name}" * several)
            for name, values in record.components.items()
        }
        return record.format, motions, _chosen(list(motions), component)
    except InputError as error:
        raise error.within(file=str(path)) from None


def _size_and_step(
    record: Record, units: str | None, time_step: float | None
) -> tuple[float, float]:
    """What the file states and what the caller gives must agree, and one must be there."""
    try:
        sizes = [conversion(str(unit), "m/s²") for unit in (record.units, units) if unit]
    except InputError as error:
        raise error.within("units") from None
    steps = [record.time_step] if record.time_step else []
    if time_step is not None:
        steps.append(checks.one("time_step", checks.positive("time_step", time_step)))
    asks = {'units ("g", "gal" or "m/s2")': sizes, "time_step (s)": steps}
    if missing := [ask for ask, known in asks.items() if not known]:
        mend = f"give {' and '.join(ask.split()[0] for ask in missing)}"
        raise InputError(f"the file does not state {' or '.join(missing)}; {mend}")
    if not math.isclose(sizes[0], sizes[-1]):
        raise InputError(
            f"got '{units}', but the file states {record.units}; leave it out", "units"
        )
    if not math.isclose(steps[0], steps[-1], rel_tol=1e-3):
        raise InputError(
            f"got {steps[-1]:g}, but the file's step is {steps[0]:g} s; leave it out", "time_step"
        )
    return sizes[-1], steps[-1]


def _chosen(names: list[str], component: str | None) -> str:
    if component is None:
        return names[0]
    wanted = str(component).strip().lower().replace("-", "")
    for name in names:
        if name.lower().replace("-", "") == wanted:
            return name
    raise InputError(f"got '{component}'; the file holds {', '.join(names)}", "component")
