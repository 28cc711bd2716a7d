import json
import subprocess
import sys
from pathlib import Path

import meshio
import pytest

import pilefem as pf
from pilefem.cli import main
from pilefem.io import outputs
from pilefem.io.examples import example_titles

PILE = """\
title = "One pile"
ground.layers = [{ young = 20000.0 }]
piles = [{ at = [[0.0, 0.0]], diameter = 1.0, length = 25.0, young = 2.5e7 }]
loads = [{ at = [0.0, 0.0], vertical = 1000.0 }]
analysis.type = "static"
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(monkeypatch):
    monkeypatch.setattr(outputs, "report_html", lambda result: result.title)

    def run(text, *options):
        Path("case.toml").write_text(text)
        return main(["run", "case.toml", "--out", "out", *options])

    return run


def written():
    return {path: path.read_bytes() for path in Path("out").iterdir() if path.is_file()}


def test_the_default_example_runs_and_its_files_agree(capsys):
    assert main(["example", "piled_raft"]) == 0
    assert main(["run", "piled_raft.toml"]) == 0
    out, printed = Path("piled_raft_results"), capsys.readouterr()
    summary = json.loads((out / "summary.json").read_text())
    result = pf.load_result(out / "result.npz")
    assert result.pile_load_share == summary["pile_load_share"]
    assert sum(pile["axial"] for pile in summary["piles"]) == pytest.approx(
        summary["pile_load_share"] * 20 * 30 * 30
    )
    settlement = meshio.read(out / "result.vtu").point_data["settlement"]
    assert settlement.max() == pytest.approx(summary["settlement"]["max"], rel=1e-3)
    assert len((out / "piles.csv").read_text().splitlines()) == 1 + 9
    share = f"{100 * summary['pile_load_share']:.1f} %"
    assert share in printed.out
    assert share in (out / "report.html").read_text("utf-8")
    assert not printed.err


@pytest.mark.parametrize("name", example_titles())
def test_each_example_is_listed_and_comes_with_its_files(name, capsys):
    assert main(["example"]) == main(["example", name]) == 0
    assert pf.read_case(f"{name}.toml").model.title in capsys.readouterr().out


def test_an_example_does_not_overwrite_edits(capsys):
    Path("piled_raft.toml").write_text("mine")
    assert main(["example", "piled_raft"]) == main(["example", "piled_rafts"]) == 2
    assert Path("piled_raft.toml").read_text() == "mine"
    assert "did you mean 'piled_raft'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (PILE.replace("length", "lenght"), [], "case.toml: piles[0].lenght"),
        (PILE.replace("[[0.0, 0.0]]", "[[0.0, 0.0], [0.5, 0.0]]"), [], "overlap"),
        (PILE, ["--samples", "5"], "--samples goes with"),
        (PILE, ["--out", "case.toml/sub"], "is not a folder"),
    ],
)
def test_bad_input_exits_2_and_keeps_earlier_results(run, capsys, text, options, message):
    assert run(PILE) == 0
    before = written()
    assert run(text, *options) == 2
    assert message in capsys.readouterr().err
    assert written() == before


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [
        (pf.AnalysisError("no convergence"), 1, "error: the analysis failed: no convergence"),
        (KeyboardInterrupt(), 130, "interrupted"),
        (ZeroDivisionError("x"), 1, "error: a fault in pilefem (ZeroDivisionError: x)"),
    ],
)
def test_a_failure_is_one_line(run, monkeypatch, capsys, failure, status, message):
    def fail(*_):
        raise failure

    monkeypatch.setattr(pf.Static, "_solve", fail)
    assert run(PILE) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(message)
    assert not Path("out").exists()


def test_a_warning_is_shown_once_and_kept(run, capsys):
    assert run(PILE.replace("2.5e7", "3e10")) == 0
    printed = capsys.readouterr()
    kept = json.loads(Path("out/summary.json").read_text())["warnings"]
    assert "kPa" in kept[0]
    assert printed.err.splitlines() == [f"warning: {each}" for each in kept]
    assert "warning" not in printed.out


def test_past_capacity_the_curve_so_far_goes_beside_the_earlier_results(run, capsys):
    assert run(PILE) == 0
    before = written()
    limited = "young = 20000.0, limits = { shaft_friction = 10.0, tip_bearing = 100.0 }"
    assert run(PILE.replace("young = 20000.0", limited)) == 1
    assert written() == before
    partial = json.loads(Path("out/partial/summary.json").read_text())
    capacity = 3.14159 * (10 * 25 + 100 / 4)
    assert partial["piles"][0]["axial"] == pytest.approx(capacity, rel=0.01)
    assert "failed" in partial["warnings"][0]
    assert capsys.readouterr().err.count("failed") == 1
    assert run(PILE) == 0
    assert not Path("out/partial").exists()


def test_motion_describes_a_record_or_asks_for_its_units(capsys):
    Path("record.txt").write_text("0.00 0.0\n0.02 -0.5\n0.04 0.25\n0.06 0.0\n")
    assert main(["motion", "record.txt"]) == 2
    assert "units" in capsys.readouterr().err
    assert main(["motion", "record.txt", "--units", "g", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert [record["points"], record["dt"], record["peak"]] == pytest.approx([4, 0.02, 4.903325])
    assert main(["motion", "record.txt", "--units", "g"]) == 0
    assert "4.903 m/s²" in capsys.readouterr().out


def test_the_module_runs_as_the_command():
    command = [sys.executable, "-m", "pilefem", "--version"]
    assert subprocess.check_output(command, text=True).strip() == f"pilefem {pf.__version__}"


def test_restart_discards_the_checkpoint_of_an_edited_case(run, capsys):
    study = PILE.replace('"static"', '"stochastic"') + (
        'analysis.solver.type = "static"\nground_model.type = "load-transfer"\n'
        'analysis.variables = [{ target = "loads.vertical", cov = 0.1 }]\n'
    )
    options = ("--samples", "4", "--workers", "1")
    assert run(study, *options) == 0
    assert run(study.replace("1000.0", "900.0"), *options) == 2
    assert "--restart" in capsys.readouterr().err
    assert run(study.replace("1000.0", "900.0"), *options, "--restart") == 0
    Path("out/checkpoint.jsonl").write_text("my own\n")
    assert run(study, *options, "--restart") == 2
    assert Path("out/checkpoint.jsonl").read_text() == "my own\n"


def test_motion_asks_for_its_flags(capsys):
    Path("bare.txt").write_text("0.1\n0.2\n0.1\n")
    assert main(["motion", "bare.txt"]) == 2
    assert "give --units and --time-step" in capsys.readouterr().err
    assert main(["motion", "bare.txt", "--units", "g", "--time-step", "0"]) == 2
    assert "--time-step: got 0" in capsys.readouterr().err


def test_a_warning_is_printed_once_with_its_place(run, capsys):
    assert run(PILE.replace("20000.0", "20.0")) == 0
    (line,) = [line for line in capsys.readouterr().err.splitlines() if "unusual" in line]
    assert line.startswith("warning: case.toml: ground.layers[0]: young = 20")
