"""Tables of named columns, from delimited text or xlsx."""

import re
import reprlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pilefem._core.errors import InputError, suggestion, warn
from pilefem.io.delimited import UNCLOSED, is_comment
from pilefem.io.headers import Column, column_named, is_label, is_plain_label, split_unit
from pilefem.io.numerals import Numerals, is_number
from pilefem.io.table_search import TITLE_ROWS, IsOther, find_grid, find_header
from pilefem.io.text import read_bytes
from pilefem.io.units import conversion, size_of
from pilefem.io.workbook import Cell, Grid

__all__ = ["Column", "Row", "read_table"]

MAX_ROWS = 100_000
_SUMS = ("total", "totals", "grand total", "subtotal", "sum", "average", "mean", "合計", "計")


class Row(NamedTuple):
    """The values of one row by column name; an empty cell is left out."""

    line: int
    values: dict[str, float | str]
    file: str = ""

    def error(self, problem: str, column: str = "") -> InputError:
        """An error that points at this row."""
        return InputError(problem, f"line {self.line}" + (column and f", {column}"), self.file)


class _Field(NamedTuple):
    column: Column
    unit: str


def read_table(
    path: str | Path,
    columns: Sequence[Column],
    rows_limit: int = MAX_ROWS,
    sheet: str | None = None,
    is_other: IsOther | None = None,
) -> list[Row]:
    """The rows below the header, in the units that `columns` ask for."""
    file = str(path)
    most = rows_limit + TITLE_ROWS + 2
    grid, separator = find_grid(read_bytes(path), columns, file, most, sheet, is_other)
    start, found = find_header(grid, columns)
    if not found:
        needed = ", ".join(column.name for column in columns if column.required)
        raise InputError(f"has no header; add a line that names the columns ({needed})", file=file)
    line, header = grid[start]
    if separator == " " and header[0] == "#" and len(header) > len(grid[-1][1]):
        header = header[1:]  # a commented header, as numpy.savetxt writes it
    fields = _fields(header, columns, Row(line, {}, file))
    body = [row for row in grid[start + 1 :] if row[1] != header and not _comment(row[1], fields)]
    if body and (stated := _row_of_units(body[0][1], fields)):
        fields, body = stated, body[1:]
    if not body:
        raise InputError("has no rows below its header; add some", file=file)
    if len(body) > rows_limit or len(grid) >= most:
        raise InputError(f"has more than {rows_limit:,} rows; split the model", file=file)
    numeric = [place for place, field in fields.items() if not field.column.text]
    cells = (row[place] for _, row in body for place in numeric if place < len(row))
    numerals = Numerals((cell for cell in cells if isinstance(cell, str)), separator == ";")
    sizes = _sizes(fields, Row(line, {}, file))
    rows = [Row(line, {}, file) for line, _ in body]
    for row, (_, content) in zip(rows, body, strict=True):
        _check_shape(row, content, header, separator)
        _fill(row, content, fields, sizes, numerals)
    for place, heading in enumerate(map(str, header)):
        if place not in fields and not is_plain_label(heading):
            _check_label(heading, place, body, columns, Row(line, {}, file))
    return rows


def _check_label(heading: str, place: int, body: Grid, columns: Sequence[Column], at: Row) -> None:
    """A column with a vague heading, or none, is ignored in silence only for names or a count."""
    cells = [row[place] for _, row in body if place < len(row)]
    texts = (f"{cell:.15g}" if isinstance(cell, float) else cell for cell in cells)
    numbers = [text for text in texts if is_number(text)]
    whole = all(re.fullmatch(r"[0-9]{1,15}", text) for text in numbers)
    counted = sorted(set(map(int, numbers))) if whole else []
    if whole and counted in (list(range(len(counted))), list(range(1, len(counted) + 1))):
        return
    column = f"the column {reprlib.repr(heading)}" if heading else f"unnamed column {place + 1}"
    mend = f"name it id if they are labels, or else one of: {', '.join(c.name for c in columns)}"
    if not (whole and heading):
        raise at.error(f"{column} holds numbers; {mend}")
    warn(str(at.error(f"{column} holds numbers, which are ignored; {mend}")))


def _fields(header: list[Cell], columns: Sequence[Column], at: Row) -> dict[int, _Field]:
    fields: dict[int, _Field] = {}
    for place, heading in enumerate(map(str, header)):
        if match := column_named(heading, columns):
            if any(field.column == match[0] for field in fields.values()):
                raise at.error(f"the column {match[0].name} appears twice; remove one")
            fields[place] = _Field(*match)
        elif not is_label(heading):
            mend = suggestion(split_unit(heading)[0], [column.name for column in columns])
            spare = "delete a column that the analysis does not need, or rename it to notes"
            mend = f"{mend} Otherwise" if mend.endswith("?") else f"{mend}. Otherwise"
            raise at.error(f"unknown column {reprlib.repr(heading)}; {mend} {spare}")
    for column in columns:
        if column.required and all(field.column != column for field in fields.values()):
            raise at.error(f"the column {column.name} is missing; add it")
    return fields


def _comment(cells: list[Cell], fields: dict[int, _Field]) -> bool:
    first = str(cells[0])
    return is_comment(first) and (0 in fields or not first[1:].isdigit())


def _row_of_units(cells: list[Cell], fields: dict[int, _Field]) -> dict[int, _Field] | None:
    stated = {
        place: str(cell)
        for place, cell in enumerate(cells)
        if place in fields and not fields[place].column.text and cell not in ("", "-", "(-)", "[-]")
    }
    known = any(size_of(unit, fields[place].column.unit) for place, unit in stated.items())
    dashes = not stated and all(cell in ("", "-") for cell in cells)
    if any(is_number(unit) for unit in stated.values()) or not (known or dashes):
        return None
    return {
        place: _Field(field.column, field.unit or stated.get(place, ""))
        for place, field in fields.items()
    }


def _sizes(fields: dict[int, _Field], at: Row) -> dict[int, float]:
    sizes = dict.fromkeys(fields, 1.0)
    for place, (column, unit) in fields.items():
        try:
            if unit and not column.text:
                sizes[place] = conversion(unit, column.unit)
        except InputError as error:
            raise at.error(error.problem, column.name) from None
    return sizes


def _check_shape(row: Row, cells: list[Cell], header: list[Cell], separator: str) -> None:
    if cells == [UNCLOSED]:
        raise row.error(f"holds {UNCLOSED}; close it or remove the mark")
    if any(str(cell).lower().rstrip(":") in _SUMS for cell in cells):
        raise row.error("is a row of totals; remove it")
    named = max(place for place, heading in enumerate(header) if heading != "") + 1
    surplus = any(cell != "" for cell in cells[named:])
    if surplus or (separator == " " and len(cells) != named):
        mend = "with decimal commas, separate cells by semicolons" if separator == "," else ""
        raise row.error(
            f"has {len(cells)} cells, and the header names {named}; "
            + (mend or "give one value for each named column")
        )


def _fill(
    row: Row, cells: list[Cell], fields: dict[int, _Field], sizes: dict[int, float], read: Numerals
) -> None:
    for place, (column, _) in fields.items():
        cell = cells[place] if place < len(cells) else ""
        if cell == "":
            if column.required:
                raise row.error("is empty; fill it in or remove the row", column.name)
        elif column.text:
            row.values[column.name] = cell if isinstance(cell, str) else f"{cell:g}"
        else:
            try:
                value = read.read(cell) if isinstance(cell, str) else cell
            except InputError as error:
                raise row.error(error.problem, column.name) from None
            row.values[column.name] = value * sizes[place]
