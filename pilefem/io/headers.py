"""The columns of a table, and how a header names them and their units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pilefem.io.units import size_of

_LABELS = {
    "id",
    "no",
    "nr",
    "number",
    "name",
    "label",
    "tag",
    "mark",
    "index",
    "ref",
    "番号",
    "備考",
}
_LABELS |= {"note", "notes", "remark", "remarks", "comment", "comments", "description"}
_SUBJECTS = {"pile", "layer", "column", "col", "point"}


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
    """Whether a heading may name a column for people, such as "Pile", "Load no." or "Remarks".

    "Load" and "Pile load" do not: they would hold forces or load cases.
    """
    return is_plain_label(heading) or _words(heading) <= _SUBJECTS


def is_plain_label(heading: str) -> bool:
    """Whether a heading says outright that its column is no quantity."""
    words = _words(heading) | ({"no"} if "#" in heading else set())
    return bool(words & _LABELS) and words <= {*_LABELS, *_SUBJECTS, "load"}


def unknown_headings(headings: Sequence[str], columns: Sequence[Column]) -> list[str]:
    """Those that name neither a column nor a label."""
    return [each for each in headings if not column_named(each, columns) and not is_label(each)]


def _words(heading: str) -> set[str]:
    return set(re.split(r"[\W_]+", heading.lower())) - {""}


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())
