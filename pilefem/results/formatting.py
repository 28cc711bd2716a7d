"""Numbers, names and small tables as people read them, in plain text and in HTML."""

import math
import re
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

_ROUND_OFF = 1e-7  # of the largest value beside it
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """Users' text without the control characters that terminals obey and XML refuses."""
    return _UNPRINTABLE.sub(" ", str(text))


def words(name: str) -> str:
    """A key as words: "settlement.max" becomes "settlement max"."""
    return printable(name).replace("_", " ").replace(".", " ")


def with_unit(name: str, unit: str) -> str:
    """A heading such as "axial (kN)"."""
    return f"{name} ({unit})" if unit else name


def shown(value: Any, digits: int = 4) -> str:
    """A value in at least `digits` significant figures, where it has them."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | np.integer):
        return str(value)
    if not isinstance(value, float | np.floating):
        return "none" if value is None else printable(value)
    if math.isnan(value):
        return "n/a"
    if 10**digits - 0.5 <= abs(float(value)) < 1e6:
        return f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value + 0.0:.{digits}g}")


def shown_together(values: Any, unit: str) -> list[str]:
    """Round-off beside the largest value shows as 0. Without a unit, they may be unrelated."""
    array = np.asarray(values)
    if unit and array.dtype.kind == "f":
        largest = np.abs(array[np.isfinite(array)]).max(initial=0)
        array = np.where(np.abs(array) < _ROUND_OFF * largest, 0.0, array)
    return [shown(value) for value in array.tolist()]


class Grid(NamedTuple):
    """Text in rows and columns. Without a header it is a list of names and values."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def text(self) -> str:
        """Aligned columns for a terminal."""
        rows = [self.header, *self.rows] if self.header else self.rows
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        align = str.rjust if self.header else str.ljust
        return "\n".join("  ".join(map(align, row, widths)).rstrip() for row in rows)

    def html(self) -> str:
        """An HTML table with every cell escaped."""
        head = f"<thead>{_html_row(self.header, 'th')}</thead>" if self.header else ""
        body = "\n".join(_html_row(row, "td") for row in self.rows)
        kind = "columns" if self.header else "pairs"
        return f'<table class="{kind}">{head}<tbody>{body}</tbody></table>'


def _html_row(cells: Sequence[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
