"""The one shape that every analysis returns."""

from dataclasses import dataclass, field
from typing import Any

from pilefem._core.errors import InputError, suggestion
from pilefem._core.quantity import Quantity
from pilefem.results.chart import Chart
from pilefem.results.printing import as_html, as_text
from pilefem.results.scene import Scene
from pilefem.results.table import Table


class _ByName(dict[str, Any]):
    """A dictionary whose KeyError suggests a name."""

    def __missing__(self, name: str) -> Any:
        mend = suggestion(str(name), map(str, self)) if self else "this result has none of these"
        raise KeyError(f"there is no '{name}'; {mend}")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """Everything an analysis found, as plain data.

    Subclasses add properties that read these fields, and no fields of their own, so that one
    writer and one report serve them all.
    """

    analysis: str
    """The analysis type, as a case file names it."""

    summary: dict[str, Any] = field(default_factory=dict)
    """The headline values, nested as in summary.json."""

    units: dict[str, str] = field(default_factory=dict)
    """Units of the summary by dotted path without list positions, such as "piles.axial".

    A path also covers everything below it.
    """

    tables: dict[str, Table] = field(default_factory=dict)
    arrays: dict[str, Quantity] = field(default_factory=dict)
    scene: Scene | None = None
    charts: tuple[Chart, ...] = ()

    cases: dict[str, "Result"] = field(default_factory=dict)
    """The result of each load case, where there are several."""

    choices: dict[str, Any] = field(default_factory=dict)
    """The modelling choices made."""

    title: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)
    """{"ground": {...}, "components": [{"type": "Raft", ...}, ...], "analysis": {...}}."""

    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("tables", "arrays", "cases"):
            object.__setattr__(self, name, _ByName(getattr(self, name)))

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)


def require_result(result: object) -> None:
    """Refuse anything else, such as the model, before a file is touched."""
    if not isinstance(result, Result):
        raise InputError(f"got {type(result).__name__}; pass the result that solve returned")
