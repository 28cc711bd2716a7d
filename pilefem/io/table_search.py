"""Find a table in a file: its sheet or separator, and its header."""

from collections.abc import Callable, Sequence
from itertools import islice

from pilefem._core.errors import InputError
from pilefem.io.delimited import split_rows
from pilefem.io.headers import Column, column_named
from pilefem.io.numerals import plain
from pilefem.io.text import decode
from pilefem.io.workbook import Grid, is_workbook, read_sheets

TITLE_ROWS = 50
IsOther = Callable[[list[str]], bool]
"""Whether these headings are those of another kind of table, with the same required columns."""


def find_grid(
    content: bytes,
    columns: Sequence[Column],
    file: str,
    most: int,
    sheet: str | None,
    is_other: IsOther | None,
) -> tuple[Grid, str]:
    """The sheet, or the way of splitting the text, in which the header reads best."""
    if is_workbook(content, file):
        sheets = read_sheets(content, file)
        if sheet is None:
            return _fitting_sheet(sheets, columns, file, is_other), ""
        return _named_sheet(sheets, sheet, file), ""
    if sheet is not None:
        raise InputError("is text, which has no sheets; leave sheet out", file=file)
    text = plain(decode(content, file))

    def fit(separator: str) -> int:
        return find_header(list(islice(split_rows(text, separator), TITLE_ROWS)), columns)[1]

    separator = max(",;\t| ", key=fit)
    return list(islice(split_rows(text, separator), most)), separator


def find_header(grid: Grid, columns: Sequence[Column]) -> tuple[int, int]:
    """The position of the row that names the most columns, and how many it names."""
    named = [
        len({match[0] for cell in row[:200] if (match := column_named(str(cell), columns))})
        for _, row in grid[:TITLE_ROWS]
    ]
    return (named.index(max(named)), max(named)) if named else (0, 0)


def _named_sheet(sheets: dict[str, Grid], wanted: str, file: str) -> Grid:
    for name, grid in sheets.items():
        if name.strip().lower() == wanted.strip().lower():
            return grid
    problem = f"has no visible sheet '{wanted}'; use one of: {', '.join(sheets)}"
    raise InputError(problem, file=file)


def _fitting_sheet(
    sheets: dict[str, Grid], columns: Sequence[Column], file: str, is_other: IsOther | None
) -> Grid:
    """Never the better of two sheets that could each be meant, such as two revisions."""
    needed = max(1, sum(column.required for column in columns))
    headers = {name: find_header(grid, columns) for name, grid in sheets.items()}
    fitting = {
        name: list(map(str, sheets[name][start][1]))
        for name, (start, found) in headers.items()
        if found >= needed
    }
    meant = [name for name in fitting if not (is_other and is_other(fitting[name]))] or [*fitting]
    if len(meant) > 1:
        names = " and ".join(f"'{name}'" for name in meant)
        mend = f', or choose one with sheet = "{meant[0]}"' if is_other else ""
        raise InputError(f"sheets {names} each hold such a table; keep one{mend}", file=file)
    return sheets[max(meant or sheets, key=lambda name: headers[name][1])] if sheets else []
