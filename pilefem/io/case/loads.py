"""[[loads]]: one load, whose keys say what it is, or a table of point loads."""

from collections.abc import Sequence

from pilefem._core.errors import InputError
from pilefem._core.key_units import unit_of
from pilefem.io.case.draft import Draft
from pilefem.io.case.section import Section, folded
from pilefem.io.tables import Column, Row, read_table
from pilefem.model.ground_movement import GroundMovement, NeighbourLoad
from pilefem.model.loads import LineLoad, Load, NodeLoad, PointLoad, Pressure

MOST_ROWS = 20_000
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
_VECTORS = {"horizontal": "xy", "moment": "xyz"}
_FORCES = ["vertical", *(f"{key}_{axis}" for key, axes in _VECTORS.items() for axis in axes)]
COLUMNS = [
    Column("x", "m", required=True),
    Column("y", "m", required=True),
    *(Column(key, unit_of(key)) for key in (*_FORCES, "diameter")),
    Column("case", text=True, aliases=("load_case",)),
]


def read_loads(section: Section, draft: Draft) -> None:
    # "Dead" and "DEAD" are one load case; as two, each would silently carry part of the load.
    spellings = draft.extras.setdefault("load_cases", {})
    for load in _loads(section):
        case = spellings.setdefault(folded(load.case), load.case)
        draft.components.append(load if case == load.case else load.replace(case=case))


def _loads(section: Section) -> Sequence[Load]:
    kind, keys = _kind(section), section.without("type")
    if "file" in keys and kind is PointLoad:
        return _from_table(keys)
    if kind in (PointLoad, LineLoad, NodeLoad) and not keys.values.keys() & {"vertical", *_VECTORS}:
        keys.allow(*kind.model_fields)
        raise section.error("has no force; add vertical, horizontal or moment")
    return [keys.build(kind)]


def _kind(section: Section) -> type[Load]:
    if "type" in section:
        return section.choose("type", TYPES)
    known = [key for kind in TYPES.values() for key in kind.model_fields]
    section.allow(*dict.fromkeys(known), "file", "type")
    if len(given := [key for key in _TYPE_BY_KEY if key in section]) != 1:
        raise section.error(
            f"give exactly one of {', '.join(_TYPE_BY_KEY)} (got {' and '.join(given) or 'none'}), "
            "with a [[loads]] table for each load"
        )
    if given == ["pressure"] and "depth" in section:
        raise section.error('goes with type = "neighbour-load"; add that, or remove it', "depth")
    return TYPES[_TYPE_BY_KEY[given[0]]]


def _from_table(section: Section) -> list[PointLoad]:
    """A column overrides the key of the same name, which stands in for its empty cells."""
    section.allow("file", *(key for key in PointLoad.model_fields if key != "at"))
    default = section.without("file").build(PointLoad, at=(0, 0))
    rows = read_table(section.path("file"), COLUMNS, MOST_ROWS)
    needs_force = not section.values.keys() & {"vertical", *_VECTORS}
    needs_case = "case" not in section and any("case" in row.values for row in rows)
    for row in rows:
        if needs_force and not row.values.keys() & _FORCES:
            raise row.error(f"has no force; give one of: {', '.join(_FORCES)}")
        if needs_case and "case" not in row.values:
            raise row.error("is empty; fill it in, or give case in the case file", "case")
    return [_point_load(row, default) for row in rows]


def _point_load(row: Row, default: PointLoad) -> PointLoad:
    cells = row.values
    scalars = {key: cells[key] for key in ("vertical", "diameter", "case") if key in cells}
    vectors = {
        key: [cells.get(f"{key}_{a}", v) for a, v in zip(axes, getattr(default, key), strict=True)]
        for key, axes in _VECTORS.items()
    }
    try:
        return default.replace(at=(cells["x"], cells["y"]), **scalars, **vectors)
    except InputError as error:
        raise row.error(error.problem, error.key) from None
