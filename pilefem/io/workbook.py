"""The cells of an xlsx workbook."""

import io
import warnings
import zipfile
from typing import Any

from pilefem._core.errors import InputError
from pilefem.io.numerals import plain
from pilefem.io.text import MAX_BYTES

Cell = str | float
Grid = list[tuple[int, list[Cell]]]
"""Rows that are not empty, each with its line number."""

MAX_CELLS = 2_000_000


def is_workbook(content: bytes, file: str) -> bool:
    """Whether this is xlsx, whatever the file is called."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or encrypted Excel file; save it as xlsx or CSV", file=file)
    return content.startswith(b"PK\x03\x04")


def read_sheets(content: bytes, file: str) -> dict[str, Grid]:
    """Every visible sheet, by name."""
    values, formulas = _open(content, file, True), _open(content, file, False)
    visible = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    return {sheet.title: _grid(sheet, formulas[sheet.title], file) for sheet in visible}


def _open(content: bytes, file: str, computed: bool) -> Any:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size <= MAX_BYTES:
            with warnings.catch_warnings(action="ignore"):
                return openpyxl.load_workbook(io.BytesIO(content), data_only=computed)
    except Exception:  # a damaged archive can raise almost anything
        raise InputError("is not a readable xlsx file; save it again", file=file) from None
    raise InputError(f"unpacks to over {MAX_BYTES / 1e6:g} MB; save the table alone", file=file)


def _grid(sheet: Any, formulas: Any, file: str) -> Grid:
    if sheet.max_row * sheet.max_column > MAX_CELLS:
        raise InputError(
            f"spans more than {MAX_CELLS:,} cells; delete its unused rows and columns",
            f"sheet '{sheet.title}'",
            file,
        )
    rows = [[_value(cell, formulas) for cell in row] for row in sheet.iter_rows()]
    grid = [(line, row) for line, row in enumerate(rows, 1) if any(cell != "" for cell in row)]
    # A cell merged downward stands for every row that it spans.
    for merged in sheet.merged_cells.ranges:
        for row in rows[merged.min_row : merged.max_row]:
            row[merged.min_col - 1] = rows[merged.min_row - 1][merged.min_col - 1]
    return grid


def _value(cell: Any, formulas: Any) -> Cell:
    value = cell.value
    if value is None:
        uncomputed = cell.data_type == "n" and formulas[cell.coordinate].data_type == "f"
        return "an uncalculated formula" if uncomputed else ""
    if type(value) in (int, float) and abs(value) <= 1e30:
        return float(value)
    return plain(str(value)).strip()
