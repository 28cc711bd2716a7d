"""What goes on the report's page. The template beside this file lays it out."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import numpy as np

from pilefem import __version__
from pilefem._core.errors import warn
from pilefem._core.quantity import Quantity
from pilefem.io.atomic import staging
from pilefem.io.plots import figure
from pilefem.io.plots.drawing import Drawing
from pilefem.io.report.inputs import described, input_grids
from pilefem.io.summary import strict
from pilefem.results.formatting import Grid, printable, shown_together, words
from pilefem.results.printing import headline_of
from pilefem.results.result import Result, require_result
from pilefem.results.table import Table, as_grid, without_zeros

_WHOLE_ROWS, _WHOLE_PILES, _SAMPLED_ROWS = 100, 2000, 25
_MOST_PANELS, _MOST_PANELS_PER_CASE, _MOST_DRAWN_CASES = 24, 4, 8


class _Listing(NamedTuple):
    name: str
    rows: int
    grid: Grid
    note: str


def write_report(result: Result, path: str | os.PathLike[str]) -> None:
    """Write one HTML file with the inputs, choices, warnings, drawings and tables."""
    require_result(result)
    path, page = Path(path), report_html(result)
    with staging(path.parent) as stage:
        (stage / path.name).write_text(page, "utf-8")


def report_html(result: Result) -> str:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.filters |= {"picture": _picture, "words": words, "printable": printable}
    shared = {
        k: v for k, v in strict(result.choices).items() if k != "load_case" or not result.cases
    }
    choices = [[name, f"{text} {unit}".strip()] for name, unit, text in described(shared)]
    cases = (result.cases or {"": result}).items()
    return templates.get_template("page.html").render(
        result=result,
        version=__version__,
        warnings=_warnings(result),
        layout=figure.layout(result),
        choices=Grid((), choices),
        inputs=list(input_grids(result.inputs)),
        cases=[_case(name, case, number) for number, (name, case) in enumerate(cases)],
    )


def _picture(drawing: Drawing) -> str:
    """One picture that fails must not cost the user the results of a long solve."""
    try:
        return figure.as_data_url(drawing)
    except (ValueError, RuntimeError, ArithmeticError, LookupError, TypeError) as error:
        warn(f"the report leaves out '{drawing.title}', which could not be drawn: {error}")
        return ""


def _case(name: str, result: Result, number: int) -> dict[str, Any]:
    """The first load case in full; later ones with fewer pictures, to keep the page quick."""
    most = _MOST_PANELS if number == 0 else _MOST_PANELS_PER_CASE * (number < _MOST_DRAWN_CASES)
    fields, charts = figure.fields(result), figure.charts(result)
    left_out: list[Drawing] = [*fields[most:], *charts[most:]]
    curves = {chart.title for chart in result.charts if chart.kind != "profile"}
    first = [drawing for drawing in charts[:most] if drawing.names[0] in curves]
    last = [drawing for drawing in charts[:most] if drawing.names[0] not in curves]
    return {
        "name": name,
        "headline": headline_of(result),
        "drawings": [*first, *fields[:most], *last],
        "left_out": [drawing.title for drawing in left_out],
        "tables": [_listing(name, table) for name, table in result.tables.items() if len(table)],
    }


def _warnings(result: Result) -> list[str]:
    stopped = result.summary.get("stopped", "")
    unsaid = stopped and not any(stopped in warning for warning in result.warnings)
    return [*([f"The analysis stopped: {stopped}"] if unsaid else []), *result.warnings]


def _listing(name: str, table: Table) -> _Listing:
    """A short table whole; of a long one, each column's extremes and evenly spaced rows."""
    columns, table = table.columns, without_zeros(table)
    zeros = ", ".join(words(column) for column in columns if column not in table)
    note = f"Zero throughout: {zeros}." if zeros else ""
    if len(table) <= (_WHOLE_PILES if name == "piles" else _WHOLE_ROWS):
        return _Listing(name, len(table), _grid(table), note)
    kept = np.linspace(0, len(table) - 1, _SAMPLED_ROWS).round().astype(int)
    sample = Table({n: Quantity(table[n][kept], unit) for n, unit in table.units.items()})
    header, rows = _grid(sample)
    least, greatest = zip(
        *map(_extremes, table.columns.values(), table.units.values()), strict=True
    )
    numbered = [[str(number), *row] for number, row in zip(kept, rows, strict=True)]
    grid = Grid(["row", *header], [["least", *least], ["greatest", *greatest], *numbered])
    note = f"The extremes of each column, then {len(kept)} evenly spaced rows. {note}"
    return _Listing(name, len(table), grid, note)


def _grid(table: Table) -> Grid:
    """With spaces in the headings, so that they wrap."""
    header, rows = as_grid(table, len(table))
    return Grid([heading.replace("_", " ") for heading in header], rows)


def _extremes(values: Any, unit: str) -> list[str]:
    if values.dtype.kind not in "iuf":
        return ["", ""]
    return shown_together([np.fmin.reduce(values), np.fmax.reduce(values)], unit)
