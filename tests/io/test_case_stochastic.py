import json

import pytest

import pilefem as pf
from pilefem.cli import main

CASE = """
[[ground.layers]]
young = 20000.0

[ground_model]
type = "load-transfer"

[[piles]]
at = [[0, 0]]
diameter = 0.8
length = 12.0
young = 2.5e7

[[loads]]
at = [0, 0]
vertical = 500.0

[analysis]
type = "stochastic"
samples = 12
sampling = "Latin Hypercube"
responses = ["settlement.max"]
correlations = [["soil", "load", 0.3]]
solver = { type = "static" }

[[analysis.variables]]
name = "soil"
target = "ground.layers[0].young"
cov = 0.3

[[analysis.variables]]
name = "load"
target = "loads.0.vertical"
distribution = "Gumbel"
cov = 0.1

[analysis.limit_states]
response = "settlement.max"
above = 0.005
"""


def run(folder, text, *options):
    (folder / "case.toml").write_text(text)
    return main(["run", str(folder / "case.toml"), "--out", str(folder / "out"), *options])


def summary(folder):
    return json.loads((folder / "out/summary.json").read_text())


def test_a_case_runs_resumes_and_refuses_another_cases_checkpoint(tmp_path, capsys):
    assert run(tmp_path, CASE, "--samples", "8", "--workers", "1") == 0
    first = summary(tmp_path)
    assert (first["samples"], first["failed_samples"]) == (8, 0)
    assert {"mean", "cov", "quantiles"} <= set(first["statistics"]["settlement.max"])
    case = pf.read_case(tmp_path / "case.toml")
    assert first["statistics"] == case.analysis.replace(samples=8).solve(case.model).statistics
    stored = (tmp_path / "out/checkpoint.jsonl").read_bytes()
    assert run(tmp_path, CASE, "--samples", "8") == 0
    assert run(tmp_path, CASE.replace("cov = 0.3", "cov = 0.4"), "--samples", "8") == 2
    assert "checkpoint of a different case" in " ".join(capsys.readouterr().err.split())
    assert summary(tmp_path) == first
    assert (tmp_path / "out/checkpoint.jsonl").read_bytes() == stored


def test_a_case_can_rerun_one_sample_in_full(tmp_path):
    (tmp_path / "case.toml").write_text(CASE)
    samples = pf.read_case(tmp_path / "case.toml").solve().samples
    (tmp_path / "case.toml").write_text(CASE.replace("samples = 12", "samples = 12\nrerun = 7"))
    alone = pf.read_case(tmp_path / "case.toml").solve()
    assert alone.summary["settlement"]["max"] == samples["settlement.max"][7]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("samples =", "sampels =", r"analysis\.sampels: .*did you mean 'samples'"),
        ("cov = 0.1", "cov = -0.1", r"analysis\.variables\[1\]\.cov"),
        ('solver = { type = "static" }', "", r"analysis\.solver: is missing"),
        ('"static"', '"stochastic"', "cannot be stochastic too"),
        ("above =", "abve =", "did you mean 'above'"),
        ("samples = 12", "rerun = -1", r"analysis\.rerun"),
        ("samples = 12", "highway_variables = { tip_soil = 'rock' }", "tip_soil"),
        ("samples = 12", "highway_variables = { distance = 5 }", "blow_count_cov"),
        ("samples = 12", "highway_variables = { blow_count_cov = 0.3 }", "soil: is missing"),
    ],
)
def test_bad_keys_are_named(tmp_path, old, new, message):
    (tmp_path / "case.toml").write_text(CASE.replace(old, new))
    with pytest.raises(pf.InputError, match=message):
        pf.read_case(tmp_path / "case.toml")
