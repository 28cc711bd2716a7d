"""One panel of a figure, and the look that all panels share."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter

from pilefem._core.arrays import Array
from pilefem.results.formatting import printable, shown, with_unit, words

INK, CONCRETE = "#26323f", "#d5dae0"
COLOURS = (
    *("#1f5fa8", "#d9662a", "#2a9272", "#b8344b", "#7a5aa6"),
    *("#c79a1c", "#3aa5c9", "#7b5544", "#6b7785"),
)
STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.parse_math": False,  # a $ in a user's name is not the start of a formula
    "text.usetex": False,
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#8a949f",
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.titlesize": 10,
    "axes.titley": 1.0,
    "axes.formatter.limits": (-5, 6),
    "axes.formatter.useoffset": False,
    "xtick.color": "#5a6673",
    "ytick.color": "#5a6673",
    "grid.color": "#e4e8ec",
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "legend.fontsize": 8,
    "legend.edgecolor": "none",
    "svg.fonttype": "none",
    "svg.hashsalt": "pilefem",
}
ROUND_OFF = 1e-6  # of the largest value in the same unit


class Drawing(NamedTuple):
    """`names` are what `plot` finds it by. `note` says what the picture leaves out.

    A `uniform` field is drawn only when it is asked for.
    """

    title: str
    draw: Callable[[Axes], None]
    names: tuple[str, ...] = ()
    note: str = ""
    has_colour_bar: bool = False
    uniform: bool = False


def label(name: str, unit: str) -> str:
    return with_unit(words(name), printable(unit))


def peak(values: Array) -> float:
    """The largest finite magnitude."""
    values = np.asarray(values, dtype=float)
    return float(np.abs(values[np.isfinite(values)]).max(initial=0))


def to_scale(axes: Axes, across: str, up: str) -> None:
    """Axes for a drawing of geometry."""
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel=f"{across} (m)", ylabel=f"{up} (m)")
    axes.locator_params(nbins=5)
    axes.autoscale_view()


def colour_bar(axes: Axes, mappable: Any, text: str, **options: Any) -> Colorbar:
    bar = axes.figure.colorbar(mappable, cax=axes.inset_axes((1.03, 0, 0.04, 1)), **options)
    bar.set_label(text)
    bar.formatter = FuncFormatter(lambda value, _: shown(float(round(value, 15))))
    bar.ax.spines[:].set_visible(False)
    return bar
