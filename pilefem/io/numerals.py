"""Numbers as people write them: decimal points or commas, and grouped thousands."""

import math
import re
import reprlib
from collections.abc import Iterable

from pilefem._core.errors import InputError

_PLAIN = str.maketrans(
    {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
    | dict.fromkeys("\u2212\u2013", "-")
    | dict.fromkeys("\u00a0\u2009\u202f\u3000", " ")
    | {"\u200b": None, "\u2019": "'"}
)
_SIMPLE = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_TO_PYTHON = str.maketrans("dD,", "ee.")


def plain(text: str) -> str:
    """Text with full-width characters, typographic minus signs and spaces made ASCII."""
    return text if text.isascii() else text.translate(_PLAIN)


def is_number(text: str) -> bool:
    """Whether the text is a number in some convention."""
    return bool(_SIMPLE.fullmatch(text) or _GROUPED.fullmatch(text))


class Numerals:
    """Reads the numbers of one file.

    "1,234" and "1.234" can each mean two things. The file's other numbers decide; where they do
    not, the value is refused. A point is a decimal point unless the file gives cause for doubt,
    as semicolons between its cells do.
    """

    def __init__(self, cells: Iterable[str], semicolons: bool = False) -> None:
        self.decimal: set[str] = set()
        self.grouping: set[str] = set()
        for cell in cells:
            if _EITHER.fullmatch(cell):
                continue
            if _SIMPLE.fullmatch(cell):
                self.decimal.update(mark for mark in ".," if mark in cell)
            elif grouped := _GROUPED.fullmatch(cell):
                self.grouping.add(grouped[1])
                self.decimal.update(grouped[2] or "")
        if not self.decimal and "." not in self.grouping and not semicolons:
            self.decimal.add(".")

    def read(self, cell: str) -> float:
        """The value of a cell that has been made `plain` and stripped."""
        either, grouped = _EITHER.fullmatch(cell), _GROUPED.fullmatch(cell)
        if either and (either[1] in self.decimal) == (either[1] in self.grouping):
            whole, fraction = cell.split(either[1])
            raise InputError(
                f"'{cell}' is ambiguous; write {whole}{fraction} for the whole number, "
                f"or {whole}.{fraction}0 for the decimal"
            )
        if grouped and not (either and either[1] in self.decimal):
            cell = cell.replace(grouped[1], "")
        if not _SIMPLE.fullmatch(cell):
            raise InputError(f"got {reprlib.repr(cell)}; give a number, with no unit or other text")
        value = float(cell.translate(_TO_PYTHON))
        if not math.isfinite(value) or abs(value) > 1e30:
            raise InputError(f"got {reprlib.repr(cell)}; give a number of ordinary size")
        return value
