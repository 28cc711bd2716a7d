"""What a reader sees of a solved case."""

import sys
from dataclasses import replace

import numpy as np
import pytest
from matplotlib import pyplot

import pilefem as pf
from pilefem.io.report.page import report_html
from pilefem.results.chart import Chart

CASE = """
ground.layers = [{ young = 2e4 }]
ground_model.type = "load-transfer"
raft = { size = [6, 3], rigid = true, contact = false }
piles = [{ at = [[-2, 0], [2, 0]], diameter = 0.8, length = 10, young = 3e7 }]
loads = [{ at = [1, 0], vertical = 1000, horizontal = [80, 0] }]
analysis.type = "static"
"""


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    path = tmp_path_factory.mktemp("case") / "tower.toml"
    path.write_text(CASE)
    yield pf.read_case(path).solve()
    pyplot.close("all")


@pytest.mark.parametrize(
    ("write", "name"),
    [(pf.save_result, "keep.npz"), (pf.write_vtk, "keep.vtu"), (pf.write_report, "keep.html")],
)
def test_no_writer_replaces_a_file_with_what_is_no_result(write, name, tmp_path):
    (tmp_path / name).write_text("earlier")
    with pytest.raises(pf.InputError, match="got Model"):
        write(pf.Model(), tmp_path / name)
    assert (tmp_path / name).read_text() == "earlier"


def test_the_summary_gives_pile_forces_and_no_absent_parts(result):
    text = " ".join(str(result).split())
    assert f"compression {result.piles['axial'][1]:.4g} kN, in pile 1" in text
    assert f"moment {result.piles['max_moment'].max():.4g} kN·m" in text
    assert "largest pile shear 40 kN" in text
    assert "wall" not in text and "tension" not in text


def test_the_report_names_its_case_and_why_it_stopped(result):
    page = report_html(replace(result, summary={"stopped": "too heavy", **result.summary}))
    assert "Case file: tower.toml" in page
    assert page.count("too heavy") == 1 and "<li>The analysis stopped: too heavy" in page
    assert "<summary>raft" not in page and "<summary>piles" in page
    assert "<b>Axial force</b>" in page


def test_the_plan_shows_pile_numbers_and_loads_without_a_mesh(result):
    (axes,) = pf.plot(replace(result, scene=None, tables={}, charts=()), "plan").axes
    assert {"0", "1", "1000 kN"} <= {text.get_text() for text in axes.texts}


def test_a_constant_curve_is_not_magnified():
    columns = {"step": np.arange(3.0), "friction": 50 - 1e-5 * np.arange(3)}
    table = pf.Table({name: pf.Quantity(values) for name, values in columns.items()})
    chart = Chart("Friction", "curve", "step", ("friction",))
    (axes,) = pf.plot(pf.Result(analysis="static", tables={"curve": table}, charts=(chart,))).axes
    assert axes.get_ylim() == pytest.approx((45, 55), abs=0.01)


def test_slips_of_the_hand_are_given_a_mend(result, monkeypatch):
    with pytest.raises(KeyError, match="did you mean 'piles'"):
        result.tables["pile"]
    with pytest.raises(KeyError, match="did you mean 'axial'"):
        result.piles["axil"]
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result.piles.to_pandas()
