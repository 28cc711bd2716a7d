"""Ground from a table of depth, soil type and SPT blow count."""

import re
import reprlib
from pathlib import Path
from typing import Any, Literal

from pilefem._core.arrays import GRAVITY
from pilefem._core.errors import InputError
from pilefem.ground.layers import Ground, Layer
from pilefem.ground.spt import spt_layer, with_curves_for_depth
from pilefem.io.tables import Column, Row, read_table

_COLUMNS = (
    Column("depth", "m", aliases=("bottom", "to", "bottom_depth", "depth_to", "深度", "下端深度")),
    Column("top", "m", aliases=("from", "top_depth", "depth_from", "上端深度")),
    Column("thickness", "m", aliases=("層厚",)),
    Column("soil", required=True, text=True, aliases=("soil_type", "type", "土質", "土質名")),
    Column("blow_count", "blows", True, aliases=("n", "n_value", "spt", "spt_n", "blows", "n値")),
    Column("density", "t/m³", aliases=("密度",)),
    Column("unit_weight", "kN/m³"),
    Column("shear_wave_velocity", "m/s", aliases=("vs",)),
    Column("friction_angle", "deg", aliases=("phi",)),
    Column("cohesion", "kPa"),
    Column("poisson"),
)
_SOIL_WORDS = re.compile(
    r"(?P<sand>\b(?:sand|gravel)s?\b|砂|礫|^[sg][wpmc]\b)"
    r"|(?P<clay>\b(?:clay|silt|peat|loam)s?\b|粘土|粘性土|シルト|ローム|腐植土|^[cmo][lh]\b)"
)


def read_boring_log(
    path: str | Path,
    *,
    water_depth: float | None = None,
    poisson: float = 0.3,
    base: Literal["half-space", "rock"] = "half-space",
) -> Ground:
    """One `spt_layer` for each row, from the depth of the row above down to its own.

    A half-space of the last row's soil lies below, unless `base` is "rock". Curves suit the
    stress at the middle of each layer.
    """
    Layer(young=1e4, poisson=poisson)  # so that a bad argument is not blamed on a row
    layers, top = [], 0.0
    for row in read_table(path, _COLUMNS, rows_limit=1000):
        values: dict[str, Any] = {"poisson": poisson, **row.values}
        bottom = _bottom(row, values, top)
        values["soil"] = _soil(row)
        if "unit_weight" in values:
            if "density" in values:
                raise row.error("give density or unit_weight, not both")
            values["density"] = values.pop("unit_weight") / GRAVITY
        try:
            layers.append(spt_layer(thickness=bottom - top, **values))
        except InputError as error:
            raise row.error(error.problem, error.key) from None
        top = bottom
    if base != "rock":
        layers.append(layers[-1].replace(thickness=None))
    return with_curves_for_depth(Ground(tuple(layers), base=base, water_depth=water_depth))


def _bottom(row: Row, values: dict[str, Any], top: float) -> float:
    """Take the geometry out of `values`, checking whatever is stated twice."""
    stated_top, thickness, depth = (values.pop(key, None) for key in ("top", "thickness", "depth"))
    if depth is None and thickness is None:
        raise row.error("is missing; give the depth of the layer's bottom", "depth")
    bottom = top + thickness if depth is None else depth
    if bottom <= top:
        raise row.error(
            f"the layer would run from {top:g} to {bottom:g} m; give each layer's bottom, "
            "positive downward and in order",
            "thickness" if depth is None else "depth",
        )
    for key, stated, implied in (("top", stated_top, top), ("thickness", thickness, bottom - top)):
        if stated is not None and abs(stated - implied) > 0.011:
            raise row.error(f"got {stated:g}, but the depths give {implied:g}; mend one", key)
    return float(bottom)


def _soil(row: Row) -> str:
    """The last noun decides: silty sand is sand, and so is "sand with clay"."""
    name = str(row.values["soil"])
    main = re.split(r"\b(?:with|trace|some|little)\b", name.lower().replace("_", " "))[0]
    found = [str(match.lastgroup) for match in _SOIL_WORDS.finditer(main)]
    mixed = len(set(found)) > 1 and re.search(r"\band\b|[/&,]|互層", main)
    if not found or mixed:
        raise row.error(
            f"cannot class {reprlib.repr(name)}; write sand (also for gravel) or clay (also for "
            "silt)",
            "soil",
        )
    return found[-1]
