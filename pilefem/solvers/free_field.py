"""Site response as an analysis of a model's ground, so that a case file can run it."""

import numpy as np

from pilefem._core.errors import InputError
from pilefem._core.quantity import Quantity
from pilefem.ground.free_field import FreeField
from pilefem.ground.layers import Ground
from pilefem.ground.motion import Motion
from pilefem.ground.site_response import SiteResponse
from pilefem.model.model import Model
from pilefem.results.chart import Chart
from pilefem.results.result import Result
from pilefem.results.table import Table
from pilefem.solvers.base import Solver

_PERIODS = np.geomspace(0.05, 5, 81)
_PLACES = ("surface", "base_outcrop")
_CHARTS = (
    Chart("Acceleration", "histories", "time", _PLACES),
    Chart("Response spectrum, 5% damping", "spectra", "period", _PLACES, log="x"),
    Chart("Peaks", "profile", "depth", ("acceleration", "relative_displacement"), "profile"),
    Chart("Peak shear strain", "profile", "depth", ("strain",), "profile"),
    Chart("Softened ground", "profile", "depth", ("modulus_ratio", "damping"), "profile"),
)


class FreeFieldAnalysis(Solver[Result]):
    """The response of the ground alone; any foundation is left out."""

    motion: Motion
    site_response: SiteResponse

    def _solve(self, model: Model) -> Result:
        ground = model.ground
        if ground is None or not np.isfinite(ground.interfaces[1]):
            raise InputError("site response needs a layer above the base; add one", "ground")
        field = self.site_response.solve(ground, self.motion)
        edges = field.ground.interfaces[np.isfinite(field.ground.interfaces)]
        motions = dict(
            zip(_PLACES, (field.motion(0), field.motion(edges[-1], "outcrop")), strict=True)
        )
        histories = {name: Quantity(each.acceleration, "m/s²") for name, each in motions.items()}
        spectra = {
            name: Quantity(each.response_spectrum(_PERIODS), "m/s²")
            for name, each in motions.items()
        }
        profile = _profile(field, ground, edges)
        peaks = {f"{name}_acceleration": each.peak for name, each in motions.items()}
        return Result(
            analysis="site-response",
            summary={
                "peaks": {**peaks, "strain": profile["strain"].max()},
                "iterations": field.iterations,
            },
            units={f"peaks.{name}": "m/s²" for name in peaks},
            tables={
                "profile": profile,
                "spectra": Table({"period": Quantity(_PERIODS, "s"), **spectra}),
                "histories": Table({"time": Quantity(field.times, "s"), **histories}),
            },
            charts=_CHARTS,
            choices={"method": "equivalent-linear", "sublayers": len(edges) - 1},
        )


def _profile(field: FreeField, ground: Ground, edges: np.ndarray) -> Table:
    """Peaks and properties at the middle of each sublayer; displacement is relative to the base."""
    depth = (edges[:-1] + edges[1:]) / 2
    soil = field.ground.soil_at(depth)
    relative = field.displacement(depth) - field.displacement(edges[-1])
    return Table(
        {
            "depth": Quantity(depth, "m"),
            "acceleration": Quantity(np.abs(field.acceleration(depth)).max(axis=0), "m/s²"),
            "relative_displacement": Quantity(np.abs(relative).max(axis=0), "m"),
            "strain": Quantity(np.abs(field.strain(depth)).max(axis=0)),
            "modulus_ratio": Quantity(soil.shear_modulus / ground.soil_at(depth).shear_modulus),
            "damping": Quantity(soil.damping),
        }
    )
