"""Tables as CSV that a spreadsheet opens safely."""

import csv
import re
from itertools import chain
from pathlib import Path

from pilefem._core.arrays import Array
from pilefem.results.formatting import printable, with_unit
from pilefem.results.table import Table

# Where decimal commas are in use, a spreadsheet also starts a cell after each semicolon.
_FORMULA_START = re.compile(r'(^|;)(?=[\s"]*[-=+@－＝＋＠])')


def write_csv(table: Table, path: Path) -> None:
    """Write a header of names with units, then the rows at full precision."""
    header = [_as_text(with_unit(name, unit)) for name, unit in table.units.items()]
    columns = [_cells(values) for values in table.columns.values()]
    # Excel needs the byte-order mark to read UTF-8; plain ASCII is better off without one.
    texts = (cell for cell in chain(header, *columns) if isinstance(cell, str))
    encoding = "utf-8" if all(map(str.isascii, texts)) else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(zip(*columns, strict=True))


def _cells(values: Array) -> list[object]:
    if values.dtype.kind in "iuf":
        return (values + 0).tolist()  # adding zero clears the sign of −0.0
    if values.dtype.kind == "b":
        return values.astype(int).tolist()
    return [_as_text(value) for value in values.tolist()]


def _as_text(value: object) -> str:
    """An apostrophe stops a spreadsheet from running text as a formula."""
    return _FORMULA_START.sub(r"\1'", printable(value))
