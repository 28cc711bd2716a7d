"""Envelopes and hysteresis loops at the points where laws act."""

import re

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.quantity import Quantity
from pilefem._core.scatter import scatter
from pilefem.elements.pile_rows import AxialSprings, PileRows
from pilefem.results.chart import Chart
from pilefem.results.table import Table
from pilefem.solvers.transient.equations import Equations, Strains
from pilefem.solvers.transient.recorder import Recorder


class PointResponses:
    """The points of one element object. Forces are those of one member, not of a lumped row."""

    def __init__(
        self, name: str, strains: Strains, places: Array, recorder: Recorder, store: str
    ) -> None:
        self.name, self.element, self._initial = name, strains.element, strains.initial
        self._recorder, self._places = recorder, places
        shift = recorder.offsets["force"] - recorder.offsets["strain"]
        self._forces = places + shift if self.element.nonlinear else None
        self._ends = self._watch_ends()
        chosen = {"peaks": np.s_[:0], "histories": self.element.traced, "all": np.s_[:]}[store]
        self._traced = np.arange(len(places))[chosen]
        self._columns = [
            recorder.store(each[self._traced])
            for each in (places, self._forces)
            if each is not None
        ]

    @property
    def strain(self) -> tuple[Array, Array]:
        return self._recorder.envelope(self._places)

    @property
    def force(self) -> tuple[Array, Array]:
        if self._forces is None:
            return self.strain[0] * self._initial, self.strain[1] * self._initial
        return self._recorder.envelope(self._forces)

    @property
    def ductility(self) -> Array:
        return np.maximum(*map(self.element.ductility, self.strain))

    def peaks(self) -> dict[str, Quantity]:
        element, ductility = self.element, self.ductility
        if element.part == "lateral_springs":
            return {}  # their extremes belong to the topmost cell, and depend on its size
        name = "pile" if isinstance(element, PileRows) else self.name
        found = {f"{name}_ductility": Quantity(ductility.max())} if ductility.any() else {}
        if isinstance(element, AxialSprings):
            found["tip_force"] = Quantity(self.force[1].max(), "kN")
            found["pile_tension"] = Quantity(np.maximum(-self.force[0].min(), 0), "kN")
        else:
            force = Quantity(self._peak_force.max(), element.units[1])
            found[f"{name}_{element.force_name}"] = force
        if isinstance(element, PileRows) and ductility.any():
            found["pile_curvature_ratio"] = Quantity(element.by_row(ductility).min())
        return found

    def fields(self) -> dict[str, Quantity]:
        """Peaks of each element."""
        element = self.element

        def peak(values: Array) -> Array:
            return values.reshape(len(element), -1).max(axis=1)

        strain, force = peak(self._recorder.peak(self._places)), peak(self._peak_force)
        return {
            f"peak_{element.strain_name}": Quantity(strain, element.units[0]),
            f"peak_{element.force_name}": Quantity(force, element.units[1]),
            "ductility": Quantity(peak(self.ductility)),
        }

    def arrays(self) -> dict[str, Quantity]:
        strain, force = self._loops()
        return {
            f"{self.name}_points": Quantity(self._traced),
            f"{self.name}_strain": Quantity(strain, self.element.units[0]),
            f"{self.name}_force": Quantity(force, self.element.units[1]),
        }

    def report(self, points: Array, times: Array) -> tuple[dict[str, Table], list[Chart]]:
        element = self.element
        names = element.strain_name, element.force_name
        x, y, z = element.locations(points[element.nodes]).reshape(-1, 3).T
        envelope = {"point": Quantity(np.arange(len(x)))}
        envelope |= {"x": Quantity(x, "m"), "y": Quantity(y, "m"), "depth": Quantity(0.0 - z, "m")}
        for name, unit, bounds in zip(names, element.units, (self.strain, self.force), strict=True):
            envelope[f"min_{name}"], envelope[f"max_{name}"] = (Quantity(b, unit) for b in bounds)
        envelope["ductility"] = Quantity(self.ductility)
        tables, charts = {f"{self.name}_extremes": Table(envelope)}, []
        if element.nonlinear:
            shown = np.flatnonzero(np.isin(self._traced, np.arange(len(x))[element.traced]))
            loops = {"point": Quantity(np.repeat(self._traced[shown], len(times)))}
            loops["time"] = Quantity(np.tile(times, len(shown)), "s")
            for name, unit, values in zip(names, element.units, self._loops(), strict=True):
                loops[name] = Quantity(values[:, shown].T.ravel(), unit)
            tables[f"{self.name}_loops"] = Table(loops)
            title = f"Hysteresis: {self.name.replace('_', ' ')}"
            charts.append(Chart(title, f"{self.name}_loops", names[0], names[1:], group="point"))
        return tables, charts

    @property
    def _peak_force(self) -> Array:
        if self._ends is None:
            return np.abs(self.force).max(axis=0)
        return self._recorder.peak(self._ends)

    def _watch_ends(self) -> Array | None:
        if (to_ends := self.element.to_ends) is None:
            return None
        points = np.arange(len(self._places)).reshape(len(self.element), -1)
        places, scale = self._places, self._initial
        if self._forces is not None:
            places, scale = self._forces, np.ones(len(places))
        blocks = [(to_ends * scale[points][:, None], points, places[points])]
        return self._recorder.watch(scatter(blocks, (points.size, places.max() + 1)))

    def _loops(self) -> tuple[Array, Array]:
        strain = self._recorder.history(self._columns[0])
        if self._forces is None:
            return strain, strain * self._initial[self._traced]
        return strain, self._recorder.history(self._columns[1])


def point_responses(equations: Equations, recorder: Recorder, store: str) -> list[PointResponses]:
    """One for each element object, named for its part; a part's later objects get a number."""
    count = equations.nonlinear
    places = recorder.offsets["strain"] + np.arange(count)
    places = np.append(places, recorder.watch(equations.strain_rows[count:]))
    found: list[PointResponses] = []
    order = equations.system.elements.index
    for strains in sorted(equations.strains, key=lambda each: order(each.element)):
        name = unused_name(strains.element.part, [each.name for each in found])
        found.append(PointResponses(name, strains, places[strains.span], recorder, store))
    return found


def unused_name(part: str, taken: list[str]) -> str:
    """A part's name as it appears in keys and file names."""
    name = re.sub(r"\W+", "_", part.lower())
    numbered = (name, *(f"{name}_{number}" for number in range(2, len(taken) + 2)))
    return next(each for each in numbered if each not in taken)
