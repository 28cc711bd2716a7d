"""The reference case files, on the default mesh, against the values of independent models."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pilefem as pf
from validation.row import Row

CASES = Path(__file__).parents[2] / "tests" / "validation" / "cases"
EXPECTED = tomllib.loads((CASES / "expected.toml").read_text("utf-8"))


def case_rows(name: str) -> Iterator[Row]:
    result = pf.read_case(CASES / f"{name}.toml").solve()
    for path, (reference, tolerance) in EXPECTED[name]["values"].items():
        value: Any = result.summary
        for key in path.split("."):
            value = value[int(key) if key.isdigit() else key]
        yield Row(f"{name}: `{path}`", EXPECTED[name]["source"], reference, float(value), tolerance)


def rows() -> Iterator[Row]:
    for name in EXPECTED:
        yield from case_rows(name)
