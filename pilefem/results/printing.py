"""A result at a glance, in a terminal or a notebook."""

from collections.abc import Iterator
from html import escape
from textwrap import indent
from typing import TYPE_CHECKING

import numpy as np

from pilefem._core.arrays import Array
from pilefem.results.formatting import Grid, printable, shown, words
from pilefem.results.headline import headline
from pilefem.results.table import as_grid, without_zeros

if TYPE_CHECKING:
    from pilefem.results.result import Result

_MOST_ROWS, _MOST_CHARACTERS = 12, 130
_ORIGIN = "displacement_at_the_origin"
_DIAGNOSTICS = ("equilibrium_error", "unknowns")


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


def headline_of(result: "Result") -> dict[str, Grid]:
    """The summary as people read it: with the largest pile forces, and without empty rows."""
    summary = {key: value for key, value in result.summary.items() if key != "stopped"}
    if isinstance(split := summary.get("horizontal_split"), dict):
        summary["horizontal_split"] = {part: force for part, force in split.items() if force}
    if isinstance(cap := summary.get("cap"), dict):
        summary["cap"] = {_ORIGIN if key == "displacement" else key: cap[key] for key in cap}
    units = {**result.units, f"cap.{_ORIGIN}": result.units.get("cap.displacement", "")}
    diagnostics = {key: summary.pop(key) for key in _DIAGNOSTICS if key in summary}
    return headline(summary | dict(_largest_pile_forces(result)) | diagnostics, units)


def _largest_pile_forces(result: "Result") -> Iterator[tuple[str, str]]:
    """Anywhere along the piles, since moving ground puts the peaks far below the heads."""
    table = result.tables.get("pile_profiles")
    if not result.analysis.endswith("static") or not table or "pile" not in table:
        return

    def column(name: str) -> Array:
        return table[name] if name in table else np.zeros(len(table))

    forces = {
        "compression": (column("axial"), "kN"),
        "tension": (-column("axial"), "kN"),
        "shear": (np.hypot(column("shear_x"), column("shear_y")), "kN"),
        "moment": (np.hypot(column("moment_x"), column("moment_y")), "kN·m"),
    }
    round_off = 1e-6 * max(1, *(values.max() for values, _ in forces.values()))
    for name, (values, unit) in forces.items():
        if values.max() > round_off:
            pile = table["pile"][np.argmax(values >= values.max() * (1 - 1e-9))]
            yield f"largest_pile_{name}", f"{shown(values.max())} {unit}, in pile {pile}"


def _title(result: "Result") -> str:
    kind = f"{words(result.analysis.replace('-', ' '))} analysis"
    return f"{printable(result.title)}: {kind}" if result.title else kind.capitalize()


def _grids(result: "Result") -> Iterator[tuple[str, Grid]]:
    """Each load case's headline, and the first table if it is small."""
    for case_name, case in (result.cases or {"": result}).items():
        grids = headline_of(case)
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
    if "stopped" in result.summary:
        yield f"stopped: {printable(result.summary['stopped'])}"
    if result.tables:
        yield f"tables: {printable(', '.join(result.tables))}"
    yield from (f"warning: {printable(warning)}" for warning in result.warnings)
