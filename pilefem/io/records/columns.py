"""Plain text: one column of values, time and values, or a counted list that wraps."""

import re

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError
from pilefem.io.delimited import is_comment
from pilefem.io.headers import is_plain_label, split_unit
from pilefem.io.numerals import is_number
from pilefem.io.records.record import (
    NUMBER,
    Line,
    Record,
    counted,
    header_number,
    require_acceleration,
)
from pilefem.io.records.samples import as_columns, first_sample, is_ramp, read_samples
from pilefem.io.records.statements import refuse_other_quantities, stated_unit
from pilefem.io.units import conversion, size_of

_GAP = r'["\s=:,;]*'
_COUNT = rf"(?:\bnpts|\bndata|\b(?:no\.?|number) of (?:data )?(?:points|samples)){_GAP}(\d+)"
_STEP = (
    rf"\b(?:dt|time[ _]?step|sampling interval)\s*(?:\((m?s)\w*\))?\s*[=:]{_GAP}({NUMBER}) *(ms\b)?"
)
_LONGEST_STEP = 0.5  # s; a first column with longer steps is a counter, or not in seconds


def read_columns(lines: list[Line]) -> Record:
    """The reader of last resort."""
    start = first_sample(lines)
    if start == len(lines):
        raise InputError(
            "holds no record; give PEER, K-NET, KiK-net, JMA, SMC, ESM or columns of numbers alone"
        )
    heading = [text[:300] for _, text in lines[:start][-100:]]
    if heading and _is_damaged_row(heading[-1], lines[start][1]):
        start -= 1  # so that it is refused, and not lost as a title
    header = "\n".join(heading).lower()
    body = [line for line in lines[start:] if not is_comment(line[1])]
    values, widths = read_samples(body)
    count, step = _stated_count(header), _stated_step(header)
    if count and widths[0] > 2 and len(body) != count:
        return _in_units({"1": counted(count, values)}, header, step)
    if widths[0] == 1 and len(values) > 20 and len(values) - values[0] in (1, 2):
        raise InputError(
            f"{values[0]:g} looks like a count; write NPTS = {values[0]:g}, or remove it",
            f"line {body[0][0]}",
        )
    table = as_columns(values, widths, body, widths[0])
    columns = list(counted(count, table.T).T if count else table)
    names = _names(heading, len(columns))
    time = next((place for place, name in enumerate(names) if _is_time(name)), 0)
    rises = np.count_nonzero(columns[0][1:] > columns[0][:-1]) > 0.9 * (len(columns[0]) - 1)
    if len(columns) > 1 and (_is_time(names[time]) or rises):
        step = _step_of(columns.pop(time), names.pop(time), body) or step
    elif len(columns) > 1 and not all(names):
        raise InputError(
            f"has {len(columns)} columns, and the first is not time; name the columns, or, if "
            "the values wrap, state their number above them, as in NPTS = 2000"
        )
    for place in reversed(range(len(columns))):
        if _is_axis(names[place], columns[place], len(columns) == 1):
            name, column = names.pop(place), columns.pop(place)
            step = step or (_step_of(column, name, body) if is_ramp(column) else None)
    if not columns:
        raise InputError("holds only times or row numbers; add the column of accelerations")
    return _in_units(_accelerations(names, columns), header, step)


def _is_axis(name: str, column: Array, alone: bool) -> bool:
    """Whether a column counts the rows or the time, wherever it stands."""
    if "acc" in name.lower() or stated_unit(name):
        return False
    if alone:  # its name may be any title
        return is_ramp(column) and (_is_time(name) or is_plain_label(name))
    return is_ramp(column) or is_plain_label(name)


def _in_units(columns: dict[str, Array], header: str, step: float | None) -> Record:
    """Each column in its own unit, or else in the one that the others or the header state."""
    own = {name: stated_unit(name) for name in columns}
    common = stated_unit("\n".join(columns)) or stated_unit(header)
    if all(own.values()):
        common = next(iter(own.values()))
    elif common is None and any(own.values()):
        raise InputError("the columns differ in unit, and some state none; give each its unit")
    elif common is None and not any(name.lower().startswith("acc") for name in columns):
        refuse_other_quantities(header)
    named = {}
    for name, column in columns.items():
        factor = (own[name] or common).size / common.size * common.factor if common else 1.0
        named[split_unit(name)[0] or name] = factor * column
    return Record("text", named, common.name if common else None, step)


def _is_damaged_row(text: str, following: str) -> bool:
    """Whether the line above the first good row is a row too, with a value that is no number."""
    cells, good = (re.split(r"\s*[,;\t]\s*", line) for line in (text, following))
    if is_comment(text) or _is_time(text) or re.search(r"[=:(]", text):
        return False
    failed = re.match(r"[-+]?(nan|inf|infinity|n/a)(?![a-z])|#", text.lower())
    return bool(failed) or (len(cells) == len(good) > 1 and any(map(is_number, cells)))


def _names(heading: list[str], count: int) -> list[str]:
    """The names above the columns, or empty ones. A row of units below them joins them."""
    rows = []
    for text in (text.lstrip("#% ") for text in heading[-2:]):
        parts = re.split(r"[,;\t|]" if re.search(r"[,;\t|]", text) else r"\s+(?![(\[\s])", text)
        parts = [text] if count == 1 else parts
        rows.append([part.strip(' "') for part in parts if part.strip(' "')])
    if not rows or len(rows[-1]) != count:
        return [""] * count
    if len(rows[0]) == count > 1 and size_of(rows[-1][0], "s"):
        return [
            f"{name} ({unit.strip('()[]')})" for name, unit in zip(rows[0], rows[-1], strict=True)
        ]
    return rows[-1]


def _is_time(name: str) -> bool:
    return re.match(r"(t|time|sec|時間|時刻)(?![a-z])", name.lower()) is not None


def _step_of(times: Array, name: str, body: list[Line]) -> float | None:
    if len(times) < 2 or not np.abs(times).max() < 1e30:
        raise InputError("has too few rows, or times that are not of ordinary size")
    steps = np.diff(times)
    usual, mean = np.median(steps), steps.mean()
    # Rounded times stray by a fraction of a step; a missing or repeated row, by a whole one.
    uneven = np.abs(steps - usual) > 0.4 * usual
    if not uneven.any():
        uneven = np.abs(times[1:] - times[0] - mean * np.arange(1, len(times))) > 0.4 * mean
    if usual <= 0 or uneven.any():
        place = uneven.argmax()
        raise InputError(
            f"the time goes from {times[place]:g} to {times[place + 1]:g}, where the usual step "
            f"is {usual:g}; give increasing times at equal steps",
            f"line {body[place + 1][0]}",
        )
    unit = split_unit(name)[1] or ("ms" if re.search(r"[_ ]ms(ec)?$", name.lower()) else "s")
    step = float(f"{mean * conversion(unit, 's'):.12g}")
    return step if step < _LONGEST_STEP else None


def _accelerations(names: list[str], columns: list[Array]) -> dict[str, Array]:
    """The columns that are not named or measured as something else."""
    found = {}
    for number, (name, column) in enumerate(zip(names, columns, strict=True), 1):
        unit = split_unit(name)[1]
        other = re.match(r"vel|disp", name.lower()) or size_of(unit, "m/s") or size_of(unit, "m")
        if not other:
            found[name if name and name not in found else str(number)] = column
    if not found:
        require_acceleration(names[0])
        raise InputError(f"'{names[0]}' is not an acceleration; give the file of accelerations")
    return found


def _stated_count(header: str) -> float | None:
    match = re.search(_COUNT, header)
    return header_number(match[1], "the number of points") if match else None


def _stated_step(header: str) -> float | None:
    match = re.search(_STEP, header)
    if match is None:
        return None
    return header_number(match[2], "the time step") * conversion(match[3] or match[1] or "s", "s")
