"""The cells of delimited text."""

import csv
import io
import re
from collections.abc import Iterator

from pilefem.io.workbook import Cell

UNCLOSED = "a quotation that is not closed on its line"
"""The only cell of the row at which splitting had to stop."""

_WORD = re.compile(r'"([^"]*)"|(\S+(?:\s+[(\[][^)\]]{0,20}[)\]])?)')
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|##+(?:[,;\t]|$))")


def is_comment(text: str) -> bool:
    """Whether a row that starts with this text is a comment, and not an error such as #REF!."""
    return text.startswith("#") and not _SPREADSHEET_ERROR.match(text)


def split_rows(text: str, separator: str) -> Iterator[tuple[int, list[Cell]]]:
    """Line number and stripped cells of each row that is not empty. " " means any spaces."""
    if separator == " ":
        for number, line in enumerate(io.StringIO(text), 1):
            if words := _WORD.findall(line):
                yield number, [quoted or bare for quoted, bare in words]
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    first = 1
    try:
        for cells in reader:
            # A quote that is never closed would hide the rows below it inside one cell.
            if any(cell.count("\n") and separator in cell.partition("\n")[2] for cell in cells):
                raise csv.Error
            if any(cell.strip() for cell in cells):
                yield first, [cell.strip() for cell in cells]
            first = reader.line_num + 1
    except csv.Error:
        yield first, [UNCLOSED]
