"""The result of an analysis in time."""

from dataclasses import dataclass

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, suggestion
from pilefem.results.result import Result

HISTORY_UNITS = {
    "relative_displacement": "m",
    "relative_velocity": "m/s",
    "relative_acceleration": "m/s²",
    "absolute_displacement": "m",
    "absolute_velocity": "m/s",
    "absolute_acceleration": "m/s²",
    "rotation": "rad",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EarthquakeResult(Result):
    """Peaks and histories, which include the static state.

    "Relative" is to the free field at `choices["reference_depth"]`.
    """

    @property
    def peaks(self) -> dict[str, float]:
        """The largest magnitudes, by name."""
        return self.summary["peaks"]

    @property
    def energy_error(self) -> float:
        """The largest gap in the energy balance, over the largest energy."""
        return self.summary["energy_error"]

    @property
    def times(self) -> Array:
        """In s."""
        return self.summary["time_step"] * np.arange(self.summary["steps"] + 1)

    def history(self, node: int | str, name: str) -> Array:
        """A stored node's history (times, 3), by the node's number or name.

        `name` is "rotation", or "relative_" or "absolute_" before "displacement", "velocity" or
        "acceleration".
        """
        if name not in HISTORY_UNITS:
            raise InputError(f"got '{name}'; {suggestion(name, HISTORY_UNITS)}", "name")
        if "nodes" not in self.arrays:
            raise InputError('no histories were kept; solve with store = "histories"')
        labels = self.arrays["node_names" if isinstance(node, str) else "nodes"].values
        if node not in labels:
            raise InputError(f"{node!r} was not stored; add it to the solver's `nodes`", "node")
        kind = name.replace("absolute", "relative")
        values = self.arrays[kind].values[:, np.flatnonzero(labels == node)[0]]
        if kind == name:
            return values
        return values + self.arrays[name.replace("absolute", "ground")].values

    def loop(self, part: str, point: int = 0) -> tuple[Array, Array]:
        """Strain and force over time at a point of a part, numbered as in its table of extremes."""
        if f"{part}_points" not in self.arrays:
            parts = [key.removesuffix("_points") for key in self.arrays if key.endswith("_points")]
            mend = suggestion(part, parts) if parts else "no loops were kept"
            raise InputError(f"got '{part}'; {mend}", "part")
        points = self.arrays[f"{part}_points"].values
        if point not in points:
            raise InputError(f'{point} was not stored; solve with store = "all"', "point")
        column = np.flatnonzero(points == point)[0]
        strain, force = (self.arrays[f"{part}_{name}"].values for name in ("strain", "force"))
        return strain[:, column], force[:, column]
