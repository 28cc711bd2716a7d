"""The columns of pile and load tables, and their rows."""

import reprlib
from pathlib import Path

from pilefem._core.errors import warn
from pilefem._core.key_units import unit_of
from pilefem.io.case.section import Section
from pilefem.io.headers import column_named, unknown_headings
from pilefem.io.table_search import IsOther
from pilefem.io.tables import Column, Row, read_table
from pilefem.model.pile_set import MOST_PILES
from pilefem.model.piles import Piles

MOST_LOADS = 20_000
VECTORS = {"horizontal": "xy", "moment": "xyz"}
FORCES = ["vertical", *(f"{key}_{axis}" for key, axes in VECTORS.items() for axis in axes)]
_FAR = 10_000  # m; only a map grid puts a foundation this far from its origin
_PLACE = [
    Column("x", "m", required=True, aliases=("easting", "east", "x_coordinate", "x_coord")),
    Column("y", "m", required=True, aliases=("northing", "north", "y_coordinate", "y_coord")),
]
_ALIASES = {"diameter": ("d", "dia"), "length": ("l",), "young": ("e",)}
_FORCE_COLUMNS = [Column(key, unit_of(key), aliases=(f"{key}_load",)) for key in FORCES]
PILE_COLUMNS = [
    *_PLACE,
    *(
        Column(key, unit_of(key), text=key in ("tip", "head"), aliases=_ALIASES.get(key, ()))
        for key in Piles.model_fields
        if key not in ("at", "limits")
    ),
]
LOAD_COLUMNS = [
    *_PLACE,
    *_FORCE_COLUMNS,
    Column("diameter", "m"),
    Column("case", text=True, aliases=("load_case",)),
]


def pile_rows(path: Path, keys: Section) -> list[Row]:
    return _rows(path, keys, PILE_COLUMNS, MOST_PILES, _holds_loads)


def load_rows(path: Path, keys: Section) -> list[Row]:
    return _rows(path, keys, LOAD_COLUMNS, MOST_LOADS, _holds_piles)


def _rows(path: Path, keys: Section, columns: list[Column], most: int, other: IsOther) -> list[Row]:
    sheet = keys.values.get("sheet")
    if not isinstance(sheet, str | None):
        raise keys.error(f"got {reprlib.repr(sheet)}; give the sheet's name in quotes", "sheet")
    rows = read_table(path, columns, most, sheet, other)
    if (reach := max(abs(float(row.values[axis])) for row in rows for axis in "xy")) > _FAR:
        warn(
            f"{path}: coordinates reach {reach:.0f} m, and a cap's motion and impedance are taken "
            "about the origin; state their unit if it is not m, or measure from a point on the site"
        )
    return rows


def _holds_loads(headings: list[str]) -> bool:
    return any(column_named(heading, _FORCE_COLUMNS) for heading in headings)


def _holds_piles(headings: list[str]) -> bool:
    return not unknown_headings(headings, PILE_COLUMNS)
