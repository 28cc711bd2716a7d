"""All the drawings of a result, as a Matplotlib figure or as pictures for the report."""

import base64
import io
import math
import warnings

import matplotlib
from matplotlib.figure import Figure

from pilefem._core.errors import InputError, suggestion
from pilefem.io.plots.charts import chart_drawings
from pilefem.io.plots.contours import contour_drawings
from pilefem.io.plots.drawing import STYLE, Drawing
from pilefem.io.plots.geometry import whole_piles
from pilefem.io.plots.layout import layout_drawings, pile_drawings
from pilefem.io.plots.sketch import sketch
from pilefem.results.formatting import printable, words
from pilefem.results.result import Result, require_result
from pilefem.results.scene import Scene

_PANEL = (5.0, 3.6)  # inches
_FRAME = (0.17, 0.13, 0.8, 0.82)  # left, bottom, width and height, as fractions of the panel


def plot(result: Result, *names: str) -> Figure:
    """Draw a result in one pyplot figure, to show, change or save.

    By default it holds the result's charts: its curves, profiles or histograms. `names` choose
    other panels: "plan", "section", a field such as "settlement", a column or a chart's title.
    """
    from matplotlib import pyplot

    require_result(result)
    chosen = _named(result, names) if names else charts(result) or fields(result) or layout(result)
    if not chosen:
        raise InputError(f"this {result.analysis} result has nothing to plot; print it instead")
    columns = min(3, math.ceil(math.sqrt(len(chosen))))
    rows = math.ceil(len(chosen) / columns)
    with matplotlib.rc_context(STYLE):
        size = (columns * _PANEL[0], rows * _PANEL[1])
        figure = pyplot.figure(figsize=size, layout="constrained")
        for number, drawing in enumerate(chosen, 1):
            axes = figure.add_subplot(rows, columns, number)
            drawing.draw(axes)
            axes.set_title(printable(drawing.title))
    return figure


def layout(result: Result) -> list[Drawing]:
    """The plan and the section."""
    scene = _layout_scene(result)
    return list(layout_drawings(scene, result)) if scene else []


def _layout_scene(result: Result) -> Scene | None:
    """The mesh, unless there is none or it lumps each row of piles into one."""
    scene = result.scene if result.scene and result.scene.cells else None
    given = sketch(result.inputs)
    if given and (not scene or len(whole_piles(scene)[0]) < len(whole_piles(given)[0])):
        return given
    return scene


def fields(result: Result) -> list[Drawing]:
    """Contours of the fields that vary, and the piles' loads in plan."""
    return [drawing for drawing in _all_fields(result) if not drawing.uniform]


def _all_fields(result: Result) -> list[Drawing]:
    if result.scene is None:
        return []
    piles = pile_drawings(result.scene, result.tables["piles"]) if "piles" in result.tables else ()
    return [*piles, *contour_drawings(result.scene, _layout_scene(result) or result.scene)]


def charts(result: Result) -> list[Drawing]:
    return [each for c in result.charts for each in chart_drawings(c, result.tables[c.table])]


def _named(result: Result, names: tuple[str, ...]) -> list[Drawing]:
    known: dict[str, list[Drawing]] = {}
    for drawing in (*layout(result), *_all_fields(result), *charts(result)):
        for key in dict.fromkeys(words(n).lower() for n in (*drawing.names, drawing.title)):
            known.setdefault(key, []).append(drawing)
    for name in names:
        if words(name).lower() not in known:
            raise InputError(
                f"there is no plot of '{name}', or it is zero everywhere; "
                f"{suggestion(words(name), known)}"
            )
    return [drawing for name in names for drawing in known[words(name).lower()]]


def as_data_url(drawing: Drawing) -> str:
    """One drawing as an SVG image. Fixed margins take half the time of a fitted layout."""
    picture = io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser supplies the fonts
        figure = Figure(_PANEL)
        axes = figure.add_axes((0.13, 0.13, 0.62, 0.82) if drawing.has_colour_bar else _FRAME)
        drawing.draw(axes)
        if not axes.get_ylabel():  # long names may stand beside bars
            longest = max((len(text.get_text()) for text in axes.get_yticklabels()), default=0)
            left = max(_FRAME[0], 0.04 + 0.0145 * longest)
            axes.set_position((left, 0.13, 0.97 - left, 0.82))
        figure.savefig(picture, format="svg", dpi=170, metadata={"Date": None, "Creator": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(picture.getvalue()).decode()}"
