"""Curves, profiles, bars and histograms from a result's tables."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter

from pilefem._core.arrays import Array
from pilefem.io.plots.drawing import COLOURS, CONCRETE, ROUND_OFF, Drawing, label, peak
from pilefem.results.chart import Chart
from pilefem.results.formatting import shown, words
from pilefem.results.table import Table

_MOST_LINES = len(COLOURS)
_LINES_KEPT = 5
_MOST_MERGED = 50
_MOST_BARS = 24
_MOST_MARKERS = 20
_CONSTANT = 1e-3  # range over size

Groups = dict[str, Array]


def chart_drawings(chart: Chart, table: Table) -> Iterator[Drawing]:
    """A panel for each unit, or for each column where the rows fall into groups."""
    groups = _groups(chart, table)
    panels: dict[str, list[str]] = {}
    for name in _worth_drawing(chart.values, table):
        alone = chart.kind == "histogram" or len(groups) > 1
        panels.setdefault(name if alone else table.units[name], []).append(name)
    for columns in panels.values():
        title = _panel_title(chart.title, columns) if len(panels) > 1 else chart.title
        names = (chart.title, chart.table, *columns)
        if chart.kind == "bins":
            yield Drawing(title, partial(_bins, chart, table, columns), names)
            continue
        if chart.kind in ("curve", "profile"):
            lines = _merged(chart, table, columns[0], groups)
            note = f"{_LINES_KEPT} of {len(groups)} lines, from the least peak to the greatest."
            draw = partial(_lines, chart, table, columns, lines)
            yield Drawing(title, draw, names, note if len(lines) > _MOST_LINES else "")
            continue
        for group, rows in list(groups.items())[:_MOST_LINES]:
            bars = chart.kind == "bars"
            note = f"The {_MOST_BARS} largest of {len(rows)}."
            yield Drawing(
                f"{title}, {group}" if group else title,
                partial(_bars if bars else _histogram, chart, table, columns, rows),
                names,
                note if bars and len(rows) > _MOST_BARS else "",
            )


def _panel_title(title: str, columns: list[str]) -> str:
    """The part of a title such as "Settlement and axial force" that is about these columns."""
    subject = ", ".join(map(words, columns))
    leading = {words(column).lower().partition(" ")[0] for column in columns}
    parts = [part for part in title.split(" and ") if leading <= set(part.lower().split())]
    if " and " in title and len(parts) == 1:
        return parts[0][0].upper() + parts[0][1:]
    return f"{title}: {subject}"


def _groups(chart: Chart, table: Table) -> Groups:
    """Row numbers by label, in order of first appearance."""
    if chart.group is None:
        return {"": np.arange(len(table))}
    values = table[chart.group]
    _, member, counts = np.unique(values, return_inverse=True, return_counts=True)
    groups = np.split(np.argsort(member, kind="stable"), np.cumsum(counts)[:-1])
    prefix = "" if values.dtype.kind in "UO" else f"{words(chart.group)} "
    return {
        f"{prefix}{shown(values[rows[0]], 6)} {table.units[chart.group]}".strip(): rows
        for rows in sorted(filter(len, groups), key=lambda rows: rows[0])
    }


def _merged(chart: Chart, table: Table, column: str, groups: Groups) -> Groups:
    """Lines that lie on one another, as those of symmetric piles do, share one label."""
    if not 1 < len(groups) <= _MOST_MERGED or table[chart.against].dtype.kind not in "iuf":
        return groups
    pair = [table[name] / (peak(table[name]) or 1) for name in (chart.against, column)]
    rounded = np.column_stack(pair).round(4) + 0.0
    alike: dict[bytes, list[str]] = {}
    for name, rows in groups.items():
        alike.setdefault(rounded[rows].tobytes(), []).append(name)
    merged = {}
    for first, *others in alike.values():
        rest = [name.removeprefix(f"{words(chart.group or '')} ") for name in others]
        merged[", ".join([first, *rest[:3], *(["…"] if rest[3:] else [])])] = groups[first]
    return merged


def _worth_drawing(names: tuple[str, ...], table: Table) -> list[str]:
    """Leave out columns that are empty, or zero to round-off beside others of their unit."""
    peaks = {name: peak(table[name]) for name in names}
    largest = {
        unit: max(peaks[name] for name in names if table.units[name] == unit)
        for unit in {table.units[name] for name in names}
    }
    # A millinewton is round-off in any foundation; a small probability or strain need not be.
    floor = {unit: max(size, unit.startswith("k")) for unit, size in largest.items()}
    return [name for name in names if peaks[name] > ROUND_OFF * floor[table.units[name]]]


def _lines(chart: Chart, table: Table, columns: list[str], groups: Groups, axes: Axes) -> None:
    against, profile = table[chart.against], chart.kind == "profile"
    if len(groups) > _MOST_LINES:
        _envelope(axes, against, table[columns[0]], groups, profile)
        ranked = sorted(groups, key=lambda group: peak(table[columns[0]][groups[group]]))
        kept = np.linspace(len(ranked) - 1, 0, _LINES_KEPT).round().astype(int)
        groups = {ranked[rank]: groups[ranked[rank]] for rank in kept}
    lines, names = [], []
    for column in columns:
        for group, rows in groups.items():
            pair = (against[rows], table[column][rows])
            marker = "o" if len(rows) <= (1 if profile else _MOST_MARKERS) else ""
            width = 1.4 if len(rows) < 500 else 0.8
            lines += axes.plot(*(pair[::-1] if profile else pair), marker=marker, linewidth=width)
            names.append(group if group and len(columns) == 1 else words(column))
    texts = [label(chart.against, table.units[chart.against]), _value_label(table, columns)]
    axes.set(xlabel=texts[profile], ylabel=texts[not profile])
    _widen_if_constant(axes)
    axes.yaxis.set_inverted(profile)
    if len(lines) > 1 or ", " in names[0]:
        axes.legend(lines, names, ncols=1 + (len(lines) > 6))
    _finish(axes, chart)


def _widen_if_constant(axes: Axes) -> None:
    """Show a constant as a straight line, and not its round-off magnified."""
    for span, limit in zip(axes.dataLim.get_points().T, ("xlim", "ylim"), strict=True):
        if np.isfinite(span).all() and np.ptp(span) < _CONSTANT * peak(span):
            axes.set(**{limit: span.mean() + np.array([-0.1, 0.1]) * peak(span)})


def _bins(chart: Chart, table: Table, columns: list[str], axes: Axes) -> None:
    centres, (counts, *curves) = table[chart.against], columns
    width = np.ptp(centres) / max(len(centres) - 1, 1) or 1.0
    shapes = [axes.bar(centres, table[counts], 0.94 * width, color=COLOURS[0], alpha=0.85)]
    lines = [axes.plot(centres, table[n], color=f"C{i}")[0] for i, n in enumerate(curves, 1)]
    axes.set(xlabel=label(chart.against, table.units[chart.against]))
    axes.set(ylabel=_value_label(table, columns))
    if curves:
        names = [words(name.removeprefix(f"{chart.against} ")) for name in columns]
        axes.legend([*shapes, *lines], names)
    _finish(axes, chart)


def _envelope(axes: Axes, against: Array, values: Array, groups: Groups, profile: bool) -> None:
    """Shade the range of all lines, if each runs one way."""
    if against.dtype.kind not in "iuf":
        return
    if any((np.diff(against[rows]) < 0).any() for rows in groups.values()):
        return
    stations = np.linspace(np.nanmin(against), np.nanmax(against), 200)
    lines = [np.interp(stations, against[r], values[r], np.nan, np.nan) for r in groups.values()]
    fill = axes.fill_betweenx if profile else axes.fill_between
    fill(stations, np.fmin.reduce(lines), np.fmax.reduce(lines), color=CONCRETE, linewidth=0)


def _bars(chart: Chart, table: Table, columns: list[str], rows: Array, axes: Axes) -> None:
    if len(rows) > _MOST_BARS:
        rows = rows[np.argsort(-np.abs(table[columns[0]][rows]), kind="stable")[:_MOST_BARS]]
    places, height = np.arange(len(rows)), 0.7 / len(columns)
    bars = [
        axes.barh(places + (n + 0.5) * height - 0.35, table[column][rows], height)
        for n, column in enumerate(columns)
    ]
    names = [shown(value) for value in table[chart.against][rows]]
    axes.set_yticks(places, [name if len(name) <= 28 else f"…{name[-27:]}" for name in names])
    axes.set(xlabel=_value_label(table, columns), ylim=(max(len(rows), 4) - 0.5, -0.5))
    if table[chart.against].dtype.kind in "iuf":
        axes.set_ylabel(label(chart.against, table.units[chart.against]))
    if len(bars) > 1:
        axes.legend(bars, list(map(words, columns)))
    _finish(axes, chart)
    axes.grid(False, axis="y")


def _histogram(chart: Chart, table: Table, columns: list[str], rows: Array, axes: Axes) -> None:
    values = table[columns[0]][rows].astype(float)
    values = values[np.isfinite(values)]
    span = None
    if len(values) and np.ptp(values) <= ROUND_OFF * peak(values):  # too narrow to divide
        span = tuple(values[0] + np.array([-0.05, 0.05]) * (peak(values) or 1))
    counts, edges = np.histogram(values, int(np.clip(np.sqrt(len(values)), 5, 40)), span)
    axes.stairs(counts, edges, fill=True, color=COLOURS[0], alpha=0.85)
    axes.set(xlabel=_value_label(table, columns), ylabel="count")
    _finish(axes, chart)


def _value_label(table: Table, columns: list[str]) -> str:
    unit = table.units[columns[0]]
    return label(columns[0], unit) if len(columns) == 1 else label(unit, "")


def _finish(axes: Axes, chart: Chart) -> None:
    axes.grid(True)
    if "x" not in chart.log:
        axes.locator_params(axis="x", nbins=6)
    for name in chart.log:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        plain = FuncFormatter(lambda value, _: shown(float(value)))
        low, high = sorted(axis.get_view_interval())
        axis.set_major_formatter(plain)
        axis.set_minor_formatter(plain if high < 10 * low else NullFormatter())
