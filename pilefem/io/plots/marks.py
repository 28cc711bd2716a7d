"""Pile numbers and loads on the plan and the section, from a result's inputs."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pilefem.io.plots.drawing import COLOURS
from pilefem.results.formatting import printable, shown

Given = dict[str, Any]
MOST_LABELS = 64
_MOST_VALUES, _MOST_ARROWS = 12, 200
_LOAD = COLOURS[3]
_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
_ARROW = {"arrowstyle": "-|>", "color": _LOAD, "shrinkA": 0, "shrinkB": 0}


def of_type(components: Iterable[Given], kind: str) -> list[Given]:
    return [each for each in components if each["type"] == kind]


def number_piles(axes: Axes, components: list[Given]) -> None:
    """Each pile's number, clear of its circle at any scale."""
    heads = [
        (x, y + diameter / 2)
        for each in of_type(components, "Piles")
        for (x, y), diameter in zip(
            each["at"], np.broadcast_to(each["diameter"], len(each["at"])), strict=True
        )
    ]
    for number, head in enumerate(heads if len(heads) <= MOST_LABELS else ()):
        _write(axes, str(number), head, (0, 1.5), va="bottom")


def loads_in_plan(axes: Axes, components: list[Given]) -> None:
    """Line loads, pressure patches and point loads, with arrows for horizontal forces."""
    for each in of_type(components, "LineLoad"):
        axes.plot(*np.transpose(each["line"]), color=_LOAD, linewidth=2.5, zorder=4)
    for each in (*of_type(components, "Pressure"), *of_type(components, "NeighbourLoad")):
        if "outline" in each:
            axes.fill(*np.transpose(each["outline"]), color=_LOAD, alpha=0.2, zorder=2)
    loads = of_type(components, "PointLoad")
    if loads:
        places = np.unique([each["at"] for each in loads], axis=0)
        axes.plot(*places.T, "D", color=_LOAD, markeredgecolor="white", markersize=5, zorder=5)
    for each in loads if len(loads) <= _MOST_ARROWS else ():
        _arrow(axes, each["at"], each.get("horizontal", (0, 0)))
    if len(loads) <= _MOST_VALUES:
        _write_verticals(axes, loads)


def loads_in_section(axes: Axes, components: list[Given], across: int, level: float) -> None:
    """An arrow for each point load, seen across the axis `across`, on top of the foundation."""
    loads = of_type(components, "PointLoad")
    for each in loads if len(loads) <= _MOST_ARROWS else ():
        place = (each["at"][across], level)
        _arrow(axes, place, (0, -each.get("vertical", 0)))
        _arrow(axes, place, (each.get("horizontal", (0, 0))[across], 0))


def _write_verticals(axes: Axes, loads: list[Given]) -> None:
    several = len({each["case"] for each in loads}) > 1
    texts: dict[tuple[float, float], list[str]] = {}
    for each in filter(lambda each: each.get("vertical"), loads):
        case = f"{printable(each['case'])[:12]} " * several
        texts.setdefault(tuple(each["at"]), []).append(f"{case}{shown(each['vertical'])} kN")
    for place, lines in texts.items():
        _write(axes, "\n".join(lines), place, (0, -11), va="top", color=_LOAD, bbox=_BACKING)


def _arrow(axes: Axes, tip: Any, force: Any) -> None:
    if size := np.hypot(*force):
        tail = (-18 * force[0] / size, -18 * force[1] / size)
        axes.annotate("", tuple(tip), tail, textcoords="offset points", arrowprops=_ARROW, zorder=5)


def _write(axes: Axes, text: str, place: Any, offset: tuple[float, float], **style: Any) -> None:
    axes.annotate(text, place, offset, textcoords="offset points", ha="center", size=7, **style)
