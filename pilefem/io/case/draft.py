"""A case while it is being read, and the modules whose readers fill it in."""

import importlib
import importlib.util
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from pilefem._core.errors import warn
from pilefem.io.case.origins import Origins
from pilefem.io.case.section import Section, folded
from pilefem.model.component import Component
from pilefem.model.model import Model
from pilefem.results.result import Result

CHECKPOINT = "checkpoint.jsonl"
# Each holds TABLES and ANALYSES, and may hold GROUND_MODELS: readers by name.
_TOPICS = ("core", "nonlinear", "formulas", "dynamics", "stochastic")


class Analysis(Protocol):
    """Anything that turns a model into a result."""

    def solve(self, model: Model) -> Result: ...


@dataclass(frozen=True)
class RunOptions:
    """What the command line adds to a case."""

    out: Path | None = None
    samples: int | None = None
    workers: int | None = None
    scheduler: str | None = None
    restart: bool = False


@dataclass
class Draft:
    """`settings` are the keywords of Model. `extras` is what a table leaves for an analysis."""

    root: Section
    options: RunOptions = field(default_factory=RunOptions)
    settings: dict[str, Any] = field(default_factory=dict)
    components: list[Component] = field(default_factory=list)
    nodes: tuple[tuple[float, float, float], ...] = ()
    extras: dict[str, Any] = field(default_factory=dict)
    origins: Origins = field(default_factory=Origins)

    def model(self) -> Model:
        """The model of what has been read so far."""
        model = Model(**self.settings)
        if self.nodes:
            model.add_nodes(self.nodes)
        return model.replace(components=self.components)

    def analysis(self, section: Section) -> Analysis:
        """The analysis that a table with a `type` describes."""
        analysis, kind = self.typed(section, "ANALYSES"), section.values["type"]
        if folded(kind) not in ("earthquake", "site_response", "stochastic"):
            for table in filter(self.root.__contains__, ("motion", "site_response")):
                warn(f'{table}: the "{kind}" analysis ignores it; "earthquake" shakes the model')
        return analysis

    def typed(self, section: Section, group: str, default: str | None = None) -> Any:
        """Read a table with the reader that its `type` names in a group."""
        wanted = str(section.values.get("type", default))
        read = section.choose("type", readers(group, [wanted]), default)
        return read(section.without("type"), self)


TableReader = Callable[[Section, Draft], None]
AnalysisReader = Callable[[Section, Draft], Analysis]


def readers(group: str, wanted: Collection[str]) -> dict[str, Any]:
    """The readers of a group by name, from as few topics as hold the wanted names.

    A name that no topic holds brings in all of them, which is what a suggestion needs.
    """
    found: dict[str, Any] = {}
    for topic in _TOPICS:
        if importlib.util.find_spec(f"{__package__}.{topic}"):
            found |= getattr(importlib.import_module(f"{__package__}.{topic}"), group, {})
        if set(map(folded, wanted)) <= set(map(folded, found)):
            break
    return found
