"""[[loads]]: one load, whose keys say what it is, or a table of point loads."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from pilefem._core.errors import InputError
from pilefem.io.case.columns import FORCES, VECTORS, load_rows
from pilefem.io.case.draft import Draft
from pilefem.io.case.section import Section, folded
from pilefem.io.tables import Row
from pilefem.model.ground_movement import GroundMovement, NeighbourLoad
from pilefem.model.loads import LineLoad, Load, NodeLoad, PointLoad, Pressure

AnyLoad = TypeVar("AnyLoad", bound=Load)
TYPES: dict[str, type[Load]] = {
    "pressure": Pressure,
    "point-load": PointLoad,
    "line-load": LineLoad,
    "node-load": NodeLoad,
    "ground-movement": GroundMovement,
    "neighbour-load": NeighbourLoad,
}
_TYPE_BY_KEY = {
    "pressure": "pressure",
    "at": "point-load",
    "file": "point-load",
    "line": "line-load",
    "node": "node-load",
    "depths": "ground-movement",
}


def read_loads(path: str | os.PathLike[str], **keys: Any) -> list[PointLoad]:
    """Read point loads from a CSV or xlsx table with columns `x`, `y`, `vertical` and so on.

    `keys` are arguments of `PointLoad`, which fill empty cells, and a workbook's `sheet`.
    """
    return _one_spelling(_from_table(Path(path), Section(keys, "", Path()), []), {})


def add_loads(section: Section, draft: Draft) -> None:
    spellings = draft.extras.setdefault("load_cases", {})
    draft.components += _one_spelling(_loads(section, draft), spellings)


def _one_spelling(loads: Sequence[AnyLoad], spellings: dict[str, str]) -> list[AnyLoad]:
    # "Dead" and "DEAD" are one load case; as two, each would silently carry part of the load.
    cases = [spellings.setdefault(folded(load.case), load.case) for load in loads]
    return [
        load if case == load.case else load.replace(case=case)
        for load, case in zip(loads, cases, strict=True)
    ]


def _loads(section: Section, draft: Draft) -> Sequence[Load]:
    kind, keys = _kind(section), section.without("type")
    if "file" in keys and kind is PointLoad:
        return _from_table(keys.path("file"), keys.without("file"), draft.origins.loads)
    if kind in (PointLoad, LineLoad, NodeLoad) and not keys.values.keys() & {"vertical", *VECTORS}:
        keys.allow(*kind.model_fields)
        raise section.error("has no force; add vertical, horizontal or moment")
    return [keys.build(kind)]


def _kind(section: Section) -> type[Load]:
    if "type" in section:
        return section.choose("type", TYPES)
    known = [key for kind in TYPES.values() for key in kind.model_fields]
    section.allow(*dict.fromkeys(known), "file", "sheet", "type")
    if len(given := [key for key in _TYPE_BY_KEY if key in section]) != 1:
        raise section.error(
            f"give exactly one of {', '.join(_TYPE_BY_KEY)} (got {' and '.join(given) or 'none'}), "
            "with a [[loads]] table for each load"
        )
    if given == ["pressure"] and "depth" in section:
        raise section.error('goes with type = "neighbour-load"; add that, or remove it', "depth")
    return TYPES[_TYPE_BY_KEY[given[0]]]


def _from_table(path: Path, section: Section, rows_read: list[Row]) -> list[PointLoad]:
    """A column overrides the key of the same name, which stands in for its empty cells."""
    section.allow("sheet", *(key for key in PointLoad.model_fields if key != "at"))
    default = section.without("sheet").build(PointLoad, at=(0, 0))
    rows = load_rows(path, section)
    rows_read += rows
    needs_force = not section.values.keys() & {"vertical", *VECTORS}
    needs_case = "case" not in section and any("case" in row.values for row in rows)
    for row in rows:
        if needs_force and not row.values.keys() & FORCES:
            raise row.error(f"has no force; give one of: {', '.join(FORCES)}")
        if needs_case and "case" not in row.values:
            raise row.error("is empty; fill it in, or give case for the whole table", "case")
    return [_point_load(row, default) for row in rows]


def _point_load(row: Row, default: PointLoad) -> PointLoad:
    cells = row.values
    scalars = {key: cells[key] for key in ("vertical", "diameter", "case") if key in cells}
    vectors = {
        key: [cells.get(f"{key}_{a}", v) for a, v in zip(axes, getattr(default, key), strict=True)]
        for key, axes in VECTORS.items()
    }
    try:
        return default.replace(at=(cells["x"], cells["y"]), **scalars, **vectors)
    except InputError as error:
        raise row.error(error.problem, error.key) from None
