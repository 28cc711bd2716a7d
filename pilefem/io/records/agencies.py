"""The formats of the strong-motion networks. Each reader returns None for another's file."""

import re

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem.io.records.record import (
    NUMBER,
    Line,
    Record,
    counted,
    header_number,
    require_acceleration,
)
from pilefem.io.records.samples import as_columns, first_sample, is_ramp, read_samples
from pilefem.io.records.statements import Unit, refuse_other_quantities, stated_unit

_HEADER_LINES = 100
_SMC_KIND = r"^\s*\d\s+((?:un)?corrected accelerogram|velocity|displacement|response spectra)"


def read_peer(lines: list[Line]) -> Record | None:
    """AT2: "NPTS= 7500, DT= .02 SEC", or the older "4096 0.01 NPTS, DT"."""
    labelled = rf"npts\s*[=:]?\s*(\d+)[\s,;]*dt\s*[=:]?\s*({NUMBER})"
    numbers_first = rf"^\s*(\d+)[\s,;]+({NUMBER})[\s,;]+npts[\s,;]*dt"
    found = _find(lines, labelled) or _find(lines, numbers_first)
    if found is None:
        return None
    place, sizes = found
    kind = _find(lines[:place], r"\b(?:acceleration|velocity|displacement) time (?:hist|ser)\w+")
    require_acceleration(kind[1][0] if kind else "")
    body, count = lines[place + 1 :], header_number(sizes[1], "NPTS")
    if first_sample(body[:1]):  # names of columns follow
        return None
    values, widths = read_samples(body)
    if (
        len(body) > 1
        and widths.min() > 1
        and (len(body) == count or _begins_with_time(values, widths))
    ):
        return None
    header = "\n".join(text[:300] for _, text in lines[: place + 1])
    if (unit := stated_unit(header)) is None:
        refuse_other_quantities(header)
        named = _find(lines[:place], r"units of\s+([\w/^*%]+)")
        unit = Unit(named[1][1] if named else "", 1.0)
    in_ms = re.match(r"\s*[(\[]?(ms|milli)", sizes.string[sizes.end(2) :].lower())
    step = header_number(sizes[2], "DT") / (1000 if in_ms else 1)
    return Record("PEER", {"1": unit.factor * counted(count, values)}, unit.name or None, step)


def read_nied(lines: list[Line]) -> Record | None:
    """K-NET and KiK-net: counts times a scale factor, less their mean."""
    if not (_find(lines, r"^\s*origin time") and _find(lines, r"^\s*station code")):
        return None
    rate = _number(lines, r"sampling freq\(hz\)", "Sampling Freq(Hz)")
    scale = _need(lines, rf"scale factor\s*({NUMBER})\s*\((\w+)\)\s*/\s*({NUMBER})", "Scale Factor")
    direction = _need(lines, r"^\s*dir\.\s*(\S*)", "Dir.")[1][1].upper().replace("-", "")
    counts, _ = read_samples(lines[_need(lines, r"^\s*memo", "Memo.")[0] + 1 :])
    counts = counted(rate * _number(lines, r"duration time\(s\)", "Duration Time(s)"), counts)
    full, units, divisor = scale[1].groups()
    factor = header_number(full, "Scale Factor") / header_number(divisor, "Scale Factor")
    values = factor * (counts - counts.sum() / max(len(counts), 1))
    stated, peak = _number(lines, r"max\. acc\. \(gal\)", "Max. Acc."), abs(values).max(initial=0)
    if abs(peak - stated) > 0.02 * stated + 0.001:
        warn(f"the record's header states a peak of {stated:g} gal, but its data give {peak:.4g}")
    # KiK-net numbers its channels: 1 to 3 in the borehole, 4 to 6 at the surface.
    channels = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True))
    network = "KiK-net" if direction in channels else "K-NET"
    return Record(network, {channels.get(direction, direction or "1"): values}, units, 1 / rate)


def read_jma(lines: list[Line]) -> Record | None:
    """JMA CSV: NS, EW and UD side by side. It states no point count."""
    if not _find(lines, r"site code\s*="):
        return None
    rate = _number(lines, r"sampling rate\s*=", "SAMPLING RATE")
    units = _need(lines, r"\bunits?\s*=\s*([\w/^]+)", "UNIT")[1][1]
    gap = r'["\s,;]+'
    place, names = _need(lines, rf"^\W*(ns|ew|ud){gap}(ns|ew|ud){gap}(ns|ew|ud)\b", "NS,EW,UD")
    body = lines[place + 1 :]
    columns = as_columns(*read_samples(body), body, 3)
    components = {
        name.upper(): column for name, column in zip(names.groups(), columns, strict=True)
    }
    return Record("JMA", components, units, 1 / rate)


def read_smc(lines: list[Line]) -> Record | None:
    """USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, then cm/s² in fields of 10."""
    kind = _find(lines[:5], _SMC_KIND)
    if kind is None:
        return None
    require_acceleration(kind[1][1])
    start = next((i for i, line in enumerate(lines) if _holds_eight_integers(line[1])), len(lines))
    undefined = re.compile(r"[\d.]+e\+?3[89]", re.IGNORECASE)  # 1.7E+38, however it is scaled
    header, _ = read_samples(
        [(n, undefined.sub("0", text)) for n, text in lines[start : start + 16]]
    )
    if len(header) != 98:
        raise InputError(f"has {len(header)} of the 98 header values of SMC; fetch it again")
    count, rate = header[16], header[49]
    if not 0 < rate < 1e6:
        raise InputError("is unevenly sampled; give the corrected accelerogram instead")
    body = [(n, _fields(text)) for n, text in lines[start + 16 :] if text.lstrip()[0] != "|"]
    values, _ = read_samples(body[first_sample(body) :])
    values = counted(float(np.clip(count, 0, 1e15)), values)
    return Record("SMC", {"1": values}, "cm/s2", 1 / rate)


def read_esm(lines: list[Line]) -> Record | None:
    """ESM and ITACA (DYNA): "KEY: value" lines, then one value a line."""
    if not _find(lines, r"^\s*sampling_interval_s\s*:"):
        return None
    kind, stream = _find(lines, r"^\s*data_type\s*:(.*)"), _find(lines, r"^\s*stream\s*:\s*(\w+)")
    require_acceleration(kind[1][1] if kind else "")
    units = _find(lines, r"^\s*units\s*:\s*(\S+)")
    values, _ = read_samples(lines[first_sample(lines) :])
    values = counted(_number(lines, r"^\s*ndata\s*:", "NDATA"), values)
    step = _number(lines, r"sampling_interval_s\s*:", "SAMPLING_INTERVAL_S")
    name = stream[1][1].upper() if stream else "1"
    return Record("ESM", {name: values}, units[1][1] if units else None, step)


def _find(lines: list[Line], pattern: str) -> tuple[int, re.Match[str]] | None:
    """The first header line that matches, whatever its case and spacing."""
    search = re.compile(pattern.replace(" ", r"\s*"), re.IGNORECASE).search
    for place, (_, text) in enumerate(lines[:_HEADER_LINES]):
        if match := search(text[:300]):
            return place, match
    return None


def _need(lines: list[Line], pattern: str, label: str) -> tuple[int, re.Match[str]]:
    found = _find(lines, pattern)
    if found is None:
        raise InputError(f"the header has no readable '{label}' line; fetch the record again")
    return found


def _number(lines: list[Line], before: str, label: str) -> float:
    return header_number(_need(lines, rf"{before}\s*({NUMBER})", label)[1][1], label)


def _begins_with_time(values: Array, widths: Array) -> bool:
    return is_ramp(values[np.cumsum(widths) - widths])


def _holds_eight_integers(text: str) -> bool:
    return re.fullmatch(r"(?:-?\d+\s+){7}-?\d+", text) is not None


def _fields(text: str) -> str:
    """Part values that fill their ten characters and so touch."""
    return re.sub(r"([eE][-+]\d{1,2}?)(?=\d\.)", r"\1 ", text)
