import json
import tomllib
from pathlib import Path

import pytest

import pilefem as pf
from pilefem.io.summary import write_summary

CASES = Path(__file__).parent / "cases"
EXPECTED = tomllib.loads((CASES / "expected.toml").read_text("utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_the_summary_agrees_with_an_independent_model(name, tmp_path):
    write_summary(pf.read_case(CASES / f"{name}.toml").solve(), tmp_path / "summary.json")
    summary = json.loads((tmp_path / "summary.json").read_text())
    for path, (reference, tolerance) in EXPECTED[name]["values"].items():
        value = summary
        for key in path.split("."):
            value = value[int(key) if key.isdigit() else key]
        assert value == pytest.approx(reference, rel=tolerance), path
