"""The columns of a table, and how a header names them and their units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pilefem.io.units import size_of

_LABELS = {"", "id", "no", "nr", "number", "name", "label", "tag", "mark", "index", "pile", "layer"}
_LABELS |= {"note", "notes", "remark", "remarks", "comment", "comments", "description", "load"}
_LABELS |= {"番号", "備考"}


class Column(NamedTuple):
    """A column that a table may have. Numbers are converted to `unit`."""

    name: str
    unit: str = ""
    required: bool = False
    text: bool = False
    aliases: tuple[str, ...] = ()


def split_unit(heading: str) -> tuple[str, str]:
    """The name and the bracketed unit of a heading such as "Diameter (mm)"."""
    name, *rest = re.split(r"[(\[]", heading, maxsplit=1)
    return name.strip(), "".join(rest).strip().rstrip(")]").strip()


def column_named(heading: str, columns: Sequence[Column]) -> tuple[Column, str] | None:
    """The column that a heading names, and the unit that it states ("" for none)."""
    name, unit = split_unit(heading)
    known = {_key(word): column for column in columns for word in (column.name, *column.aliases)}
    if _key(name) in known:
        return known[_key(name)], unit
    for cut in re.finditer(r"[\s_/,]+", name[:60]):  # "diameter_mm", "young / MPa"
        column, unit = known.get(_key(name[: cut.start()])), name[cut.end() :]
        if column is not None and size_of(unit, column.unit) is not None:
            return column, unit
    return None


def is_label(heading: str) -> bool:
    """Whether a heading names a column for people, such as "Pile no." or "Remarks"."""
    return all(word in _LABELS for word in re.split(r"[\W_]+", heading.lower()))


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())
