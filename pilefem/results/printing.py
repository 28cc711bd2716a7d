"""A result at a glance, in a terminal or a notebook."""

from collections.abc import Iterator
from html import escape
from textwrap import indent
from typing import TYPE_CHECKING

from pilefem.results.formatting import Grid, printable, words
from pilefem.results.headline import headline
from pilefem.results.table import as_grid, without_zeros

if TYPE_CHECKING:
    from pilefem.results.result import Result

_MOST_ROWS, _MOST_CHARACTERS = 12, 130


def as_text(result: "Result") -> str:
    """The title, the headline values and the warnings."""
    blocks = [
        "\n".join(filter(None, [name, indent(grid.text(), "  ")])) for name, grid in _grids(result)
    ]
    return "\n\n".join([_title(result), *blocks, *filter(None, ["\n".join(_notes(result))])])


def as_html(result: "Result") -> str:
    """The same content as `as_text`."""
    blocks = [f"<p>{escape(name)}</p>{grid.html()}" for name, grid in _grids(result)]
    notes = [f"<p>{escape(note)}</p>" for note in _notes(result)]
    return "\n".join([f"<h4>{escape(_title(result))}</h4>", *blocks, *notes])


def _title(result: "Result") -> str:
    kind = f"{words(result.analysis.replace('-', ' '))} analysis"
    return f"{printable(result.title)}: {kind}" if result.title else kind.capitalize()


def _grids(result: "Result") -> Iterator[tuple[str, Grid]]:
    """Each load case's headline, and the first table if it is small."""
    for case_name, case in (result.cases or {"": result}).items():
        grids = headline(case.summary, case.units)
        for number, (name, table) in enumerate(case.tables.items()):
            # A table that has the name of a group of the summary is its shorter form.
            if (name in grids or (number == 0 and not case_name)) and 0 < len(table) <= _MOST_ROWS:
                grid = as_grid(without_zeros(table), _MOST_ROWS)
                if len(grid.text().partition("\n")[0]) <= _MOST_CHARACTERS:
                    grids[name] = grid
        case_label = f"load case {printable(case_name)}" if case_name else ""
        for name, grid in grids.items():
            yield ", ".join(filter(None, [case_label, words(name)])), grid


def _notes(result: "Result") -> Iterator[str]:
    if result.tables:
        yield f"tables: {printable(', '.join(result.tables))}"
    yield from (f"warning: {printable(warning)}" for warning in result.warnings)
