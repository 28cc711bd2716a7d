import csv
import errno
import json
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from made_up_result import made_up_result

import pilefem as pf
from pilefem.io import outputs
from pilefem.io.outputs import write_outputs


@pytest.fixture(autouse=True)
def quick_report(monkeypatch):
    monkeypatch.setattr(outputs, "report_html", lambda result: result.title)


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def test_the_summary_is_strict_json_with_its_keys_at_the_top(tmp_path):
    result = made_up_result(cases={"wind": made_up_result()})
    result.summary["index"] = np.array([np.inf, np.nan, 2.0])
    write_outputs(result, tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text(), parse_constant=pytest.fail)
    assert (summary["format_version"], summary["version"]) == (1, pf.__version__)
    assert summary["choices"] == {"interaction": "vertical"}
    assert summary["warnings"] == ["north is made up"]
    assert summary["settlement"]["max"] == summary["cases"]["wind"]["settlement"]["max"] == 0.02
    assert summary["index"] == [None, None, 2.0]


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("\t@SUM(A1)", "' @SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("a;=1+1", "a;'=1+1"),
        ('杭 "A", east', '杭 "A", east'),
    ],
)
def test_csv_has_units_exact_numbers_and_no_formulas(tmp_path, text, cell):
    table = pf.Table({text: pf.Quantity(np.array([text])), "x": pf.Quantity([-1 / 3], "m")})
    write_outputs(pf.Result(analysis="static", tables={"piles": table}), tmp_path)
    with (tmp_path / "piles.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [[cell, "x (m)"], [cell, repr(-1 / 3)]]


def test_case_names_give_distinct_files_inside_the_folder(tmp_path):
    cases = {name: made_up_result(scene=None) for name in ("../up", "Up", "up", "")}
    write_outputs(pf.Result(analysis="static", cases=cases), tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert len({path.name.lower() for path in (tmp_path / "out").glob("*.csv")}) == 8


def test_a_new_run_clears_the_old_one_and_nothing_else(tmp_path):
    write_outputs(made_up_result(), tmp_path)
    own = {"notes.txt": b"mine", "checkpoint.jsonl": b"{}", "pile_profiles.csv": b"edited"}
    for name, content in own.items():
        (tmp_path / name).write_bytes(content)
    write_outputs(pf.Result(analysis="modal"), tmp_path)
    after = contents(tmp_path)
    assert set(after) - set(own) == {"summary.json", "report.html", "result.npz", outputs.MANIFEST}
    assert {name: after[name] for name in own} == own


def test_the_users_own_pile_table_is_not_overwritten(tmp_path):
    (tmp_path / "piles.csv").write_text("x,y\n0,0")
    for _ in range(2):
        with pytest.warns(pf.ModelWarning, match="piles-2.csv"):
            write_outputs(made_up_result(), tmp_path)
    assert (tmp_path / "piles.csv").read_text() == "x,y\n0,0"
    assert sorted(path.name for path in tmp_path.glob("piles*")) == ["piles-2.csv", "piles.csv"]


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "disk full"), KeyboardInterrupt()])
@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
@pytest.mark.parametrize("failing_call", [1, 4, 6])
def test_a_failure_midway_leaves_the_earlier_run_whole(
    tmp_path, monkeypatch, failure, owner, step, failing_call
):
    write_outputs(made_up_result("earlier", scene=None), tmp_path)
    before, real, calls = contents(tmp_path), getattr(owner, step), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == failing_call:
            raise failure
        return real(*arguments)

    monkeypatch.setattr(owner, step, failing)
    with pytest.raises(type(failure)):
        write_outputs(made_up_result("later"), tmp_path)
    assert contents(tmp_path) == before


def test_ctrl_c_waits_until_the_files_are_in_place(tmp_path, monkeypatch):
    write_outputs(made_up_result("later"), tmp_path / "expected")
    write_outputs(made_up_result("earlier"), tmp_path / "out")
    real = Path.replace

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return real(*arguments)

    monkeypatch.setattr(Path, "replace", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        write_outputs(made_up_result("later"), tmp_path / "out")
    signal.signal(signal.SIGINT, before)
    assert contents(tmp_path / "out") == contents(tmp_path / "expected")
