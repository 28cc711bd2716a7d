"""[[piles]]: positions from a list, a grid or a table."""

import os
import reprlib
from pathlib import Path
from typing import Any

from pilefem._core.errors import InputError
from pilefem.io.case.columns import pile_rows
from pilefem.io.case.draft import Draft
from pilefem.io.case.section import Section
from pilefem.io.tables import Row
from pilefem.model.pile_set import require_few_enough
from pilefem.model.piles import Piles, grid

PLACINGS = ("at", "grid", "file")


def read_piles(path: str | os.PathLike[str], **keys: Any) -> Piles:
    """Read piles from a CSV or xlsx table with columns `x`, `y` and any argument of `Piles`.

    `keys` are further arguments of `Piles`, which also fill empty cells, and a workbook's `sheet`.
    """
    section = Section(keys, "", Path())
    section.allow(*(key for key in Piles.model_fields if key != "at"), "sheet")
    return _from_rows(pile_rows(Path(path), section), section.without("sheet"))


def add_piles(section: Section, draft: Draft) -> None:
    section.allow(*Piles.model_fields, "grid", "file", "sheet")
    if len(given := [key for key in PLACINGS if key in section]) != 1:
        found = " and ".join(given) or "none"
        raise section.error(f"give exactly one of {', '.join(PLACINGS)} (got {found})")
    if "file" in section:
        rows = pile_rows(section.path("file"), section)
        piles = _from_rows(rows, section.without("file", "sheet"))
        draft.origins.piles.update(enumerate(rows, draft.extras.get("pile_count", 0)))
    elif (layout := section.child("grid")) is not None:
        piles = section.without("grid").build(Piles, at=_grid(layout))
    else:
        _refuse_bare_point(section)
        piles = section.build(Piles)
    draft.components.append(piles)
    draft.extras["pile_count"] = draft.extras.get("pile_count", 0) + len(piles.at)
    require_few_enough(draft.extras["pile_count"], section.key)


def _refuse_bare_point(section: Section) -> None:
    at = section.values.get("at")
    if isinstance(at, list) and at and not isinstance(at[0], list):
        problem = f"got {reprlib.repr(at)}; give a list of points, such as [[0.0, 0.0]]"
        raise section.error(problem, "at")


def _grid(layout: Section) -> Any:
    layout.allow("count", "spacing")
    for key in ("count", "spacing"):
        if key not in layout:
            raise layout.error("is missing; add it", key)
    with layout.located():
        return grid(**layout.values)


def _from_rows(rows: list[Row], keys: Section) -> Piles:
    """A column overrides the key of the same name, which stands in for its empty cells."""
    columns = dict.fromkeys(key for row in rows for key in row.values if key not in ("x", "y"))
    values = {key: [_cell(row, key, keys) for row in rows] for key in columns}
    at = [(row.values["x"], row.values["y"]) for row in rows]
    try:
        return keys.including(**values).build(Piles, at=at)
    except InputError as error:
        wrong = error.key.removeprefix(f"{keys.key}.").partition("[")[0]
        if wrong in (*columns, "at", "wall_thickness", "tip"):
            for number, row in enumerate(rows):
                _blame(row, keys, {key: each[number] for key, each in values.items()})
        raise


def _cell(row: Row, key: str, keys: Section) -> Any:
    if key not in row.values and key not in keys and Piles.model_fields[key].is_required():
        raise row.error(f"is empty; fill it in, or give {key} for the whole table", key)
    return row.values.get(key, keys.values.get(key, Piles.model_fields[key].default))


def _blame(row: Row, keys: Section, values: dict[str, Any]) -> None:
    """Raise an error that names the row, if one of its cells is at fault."""
    try:
        keys.including(**values).build(Piles, at=[(row.values["x"], row.values["y"])])
    except InputError as error:
        column = error.key.removeprefix(f"{keys.key}.")
        if column in row.values or column.startswith("at["):
            raise row.error(error.problem, column if column in row.values else "x, y") from None
