import base64
import re
from html.parser import HTMLParser
from itertools import pairwise
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from made_up_result import made_up_result
from matplotlib import pyplot

import pilefem as pf
from pilefem.io import view
from pilefem.io.plots.geometry import unrolled
from pilefem.results.chart import Chart

matplotlib.use("agg")
AWKWARD = '<script>"$\\bad{$ & 杭'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += f" {data.strip()}"

    def picture_texts(self):
        pictures = [link.split(",")[1] for link in self.links if link.startswith("data:image")]
        return [" ".join(ElementTree.XML(base64.b64decode(p)).itertext()) for p in pictures]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.filterwarnings("error::pilefem.ModelWarning")
def test_the_report_is_whole_and_keeps_text_as_text(tmp_path):
    pf.write_report(made_up_result(AWKWARD, piles=30), tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    text = re.sub(r"\s+", " ", page.text)
    assert "script" not in page.tags
    assert all(link.startswith(("data:", "#")) for link in page.links)
    for expected in (
        f"{AWKWARD} is made up",
        "interaction vertical",
        "settlement: max 0.02 m",
        "pressure 20 kPa",
        "young (kPa)",
        "Raft: contact pressure From 25.83 to 33.75 kPa.",
        "5 of 30 lines",
        "greatest 29 10 390",
    ):
        assert expected in text
    pictures = page.picture_texts()
    assert "E = 10000 kPa" in pictures[1]
    assert any("depth (m)" in picture and "axial (kN)" in picture for picture in pictures)
    assert AWKWARD in pictures[2]


def test_a_bare_result_still_has_a_report(tmp_path):
    pf.write_report(pf.Result(analysis="my_method", summary={"k": 2.5}), tmp_path / "report.html")
    assert "My method analysis" in Page(tmp_path / "report.html").text


def test_a_picture_that_fails_costs_only_itself(tmp_path):
    chart = Chart("Broken", "piles", "no such column", ("axial",))
    with pytest.warns(pf.ModelWarning, match="leaves out 'Broken'"):
        pf.write_report(made_up_result(scene=None, charts=(chart,)), tmp_path / "report.html")
    assert "56.1 %" in Page(tmp_path / "report.html").text


def test_a_profile_runs_downward_with_a_line_for_each_pile():
    axes = pf.plot(made_up_result(), "Axial force").axes[0]
    assert [line.get_xydata()[[0, -1]].tolist() for line in axes.lines] == [
        [[100, 0], [50, 10]],
        [[110, 0], [55, 10]],
    ]
    assert axes.yaxis_inverted()


def test_thinning_keeps_the_most_and_the_least_loaded_pile():
    axes = pf.plot(made_up_result(piles=50), "axial force").axes[0]
    heads = [line.get_xdata()[0] for line in axes.lines]
    assert (len(heads), max(heads), min(heads)) == (5, 590, 100)


def test_contours_put_each_value_in_its_place():
    contours = pf.plot(made_up_result(divisions=20), "settlement").axes[0].collections[0]
    for level, band in zip(contours.levels[-4:-1], contours.get_paths()[-3:], strict=True):
        radius = np.hypot(*band.vertices.T).max()
        assert radius == pytest.approx(np.sqrt((0.02 - level) / 1e-4), rel=0.03)


def test_a_wall_unrolls_without_gaps_or_overlaps():
    ring = np.array([[0, 0], [2, 0], [4, 0], [4, 3], [0, 3], [0, 0]])
    sides = pairwise(ring)
    panels = np.array([[[*a, 0], [*b, 0], [*b, -2], [*a, -2]] for a, b in sides], dtype=float)
    spans = np.sort(np.sort(unrolled(panels)[0][:, :2, 0]), axis=0)
    assert spans[1:, 0] == pytest.approx(spans[:-1, 1])
    assert (spans.min(), spans.max()) == pytest.approx((0, 14))


def test_an_unknown_plot_or_field_gets_a_suggestion():
    for show in (pf.plot, pf.view):
        with pytest.raises(pf.InputError, match="did you mean 'settlement'"):
            show(made_up_result(), "setlement")


def test_a_crash_of_opengl_is_explained_and_survived(monkeypatch):
    pytest.importorskip("pyvista")
    monkeypatch.setattr(view, "_PROBE", "import os; os._exit(139)")
    monkeypatch.setattr(view, "_can_render", view._can_render.__wrapped__)
    with pytest.raises(RuntimeError, match="OSMesa"):
        pf.view(made_up_result())


def test_the_view_colours_piles_by_their_field(tmp_path):
    pytest.importorskip("pyvista")
    if not view._can_render():
        pytest.skip("OpenGL does not start here")
    pf.view(made_up_result(), "axial", screenshot=tmp_path / "view.png")
    picture = pyplot.imread(tmp_path / "view.png")[..., :3]
    coloured = np.ptp(picture, axis=2) > 0.2
    assert coloured[len(picture) // 2 : 3 * len(picture) // 4].mean() > 0.01
