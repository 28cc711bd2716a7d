"""From a case file to a model and its analysis."""

import os
import warnings
from dataclasses import dataclass, field, replace
from pathlib import Path

from pilefem._core.errors import AnalysisError, InputError, ModelWarning, collecting_warnings, warn
from pilefem._core.spec import Spec, Vector
from pilefem.io.case.document import read_document
from pilefem.io.case.draft import Analysis, Draft, RunOptions, readers
from pilefem.io.case.origins import Origins, distinct
from pilefem.io.case.section import Section, folded
from pilefem.model.model import Model
from pilefem.results.result import Result

_KEYWORDS = ("interaction", "ground_operator")
TOP_LEVEL_KEYS = ("title", *_KEYWORDS, "nodes")
_SINGLE_TABLES = ("ground", "raft", "mesh", "ground_model")


@dataclass(frozen=True)
class Case:
    """A model and its analysis. `warnings` holds what was suspect in the files."""

    model: Model
    analysis: Analysis
    warnings: tuple[str, ...] = ()
    _origins: Origins = field(default_factory=Origins, repr=False, compare=False)

    def solve(self) -> Result:
        """Run the analysis on the model."""
        try:
            return self._stamped(self.analysis.solve(self.model))
        except InputError as error:
            raise self._origins.traced(error) from None
        except AnalysisError as error:
            if isinstance(reached := vars(error).get("result"), Result):
                vars(error)["result"] = self._stamped(reached)
            raise

    def _stamped(self, result: Result) -> Result:
        """With the case file's name and warnings."""
        named = {"case_file": Path(self._origins.file).name} if self._origins.file else {}
        return replace(
            result,
            inputs={**result.inputs, **named},
            warnings=distinct(self.warnings + result.warnings),
            cases={name: self._stamped(case) for name, case in result.cases.items()},
        )


class _Nodes(Spec):
    nodes: tuple[Vector, ...]


def read_case(path: str | os.PathLike[str]) -> Case:
    """Read a case file. Raises InputError, naming the file and the key or line."""
    return read_case_with(Path(path), RunOptions())


def read_case_with(path: Path, options: RunOptions) -> Case:
    """Read a case file, as the command line's options change it."""
    try:
        with collecting_warnings() as suspect, warnings.catch_warnings():
            warnings.simplefilter("ignore", ModelWarning)  # issued below, with their place
            draft = Draft(Section(read_document(path), "", path.parent), options)
            draft.origins.file = str(path)
            _read_keys(draft)
            _read_tables(draft)
            model, analysis = draft.model(), _read_analysis(draft)
    except InputError as error:
        raise error.within(file=str(path)) from None
    placed = tuple(each if str(path) in each else f"{path}: {each}" for each in distinct(suspect))
    for each in placed:
        warn(each)
    return Case(model, analysis, placed, draft.origins)


def _read_keys(draft: Draft) -> None:
    values = draft.root.values
    if "title" in values:
        draft.settings["title"] = values["title"]
    for key in values.keys() & _KEYWORDS:
        draft.settings[key] = folded(values[key]) if isinstance(values[key], str) else values[key]
    if "nodes" in values:
        draft.nodes = _Nodes(nodes=values["nodes"]).nodes


def _read_tables(draft: Draft) -> None:
    root = draft.root
    tables = readers("TABLES", root.without("analysis", *TOP_LEVEL_KEYS).values)
    root.allow(*tables, "analysis", *TOP_LEVEL_KEYS)
    for name, read in tables.items():
        for section in [root.child(name)] if name in _SINGLE_TABLES else root.children(name):
            if section is not None:
                _refuse_stray_keys(section)
                read(section, draft)


def _refuse_stray_keys(section: Section) -> None:
    # In TOML a key belongs to the header above it, however many blank lines lie between.
    for key in filter(section.__contains__, ("title", *_KEYWORDS)):
        raise section.error("belongs at the top of the file, above the first table", key)


def _read_analysis(draft: Draft) -> Analysis:
    section = draft.root.child("analysis")
    if section is None:
        raise InputError('is missing; add an [analysis] table with type = "static"', "analysis")
    _refuse_stray_keys(section)
    analysis = draft.analysis(section)
    if folded(section.values["type"]) != "stochastic":
        for option in ("samples", "workers", "scheduler", "restart"):
            if getattr(draft.options, option):
                raise section.error(f'--{option} goes with type = "stochastic"; drop it', "type")
    return analysis
