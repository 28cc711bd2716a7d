"""The scatter of highway-bridge springs and capacities.

From Akiyama and Suzuki's study of the seismic reliability of cast-in-place pile foundations with
uncertain ground springs. Equation and table numbers are theirs.
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.errors import InputError, suggestion
from pilefem.ground import highway
from pilefem.ground.layers import Ground
from pilefem.solvers.stochastic.variables import RandomVariable

_TIP_COV, _SAND_COV, _CLAY_COV = 0.541, 0.611, 0.672  # Table 2, over all sites
_LOCAL_FRICTION_COV = 0.3  # eq. 5, within one region and stratum
_LATERAL_COV = 0.96  # Table 4
# Table 3: the mean and CoV of calculated ÷ measured K_v. For all data the CoV is Table 4's.
_AXIAL_RATIO = {"any": (1.417, 0.601), "sand": (1.613, 0.605), "clay": (1.126, 0.595)}


def capacity_cov(
    ground: Ground,
    diameter: float,
    length: float,
    blow_count_cov: ArrayLike,
    *,
    distance: float = 0.0,
    horizontal_scale: float | None = None,
    local_tests: bool = True,
) -> float:
    """The CoV of a cast-in-place pile's push-in capacity, by eqs. 3 to 5.

    V_R² = Σ R²·(V_α² + V_N²) / (Σ R)², over the tip and the shaft in each layer, where R is the
    mean resistance and V_α the CoV of its bearing coefficient. `blow_count_cov` is the scatter V
    of N, for all layers or for each. At `distance` Δl (m) from the boring the estimate of N has
    V_N = (0.331 + 0.264·Δl/a₀)·V, with a₀ the `horizontal_scale` (m) over which N varies.
    Without `local_tests` of the same strata, friction has the wider scatter of Table 2.
    """
    highway.push_in_capacity(ground, diameter, length)  # refuses a ground or pile that has none
    scatter = checks.between("blow_count_cov", blow_count_cov, 0, 2)
    if scatter.shape not in ((), (len(ground.layers),)):
        mend = f"give one, or one for each of the {len(ground.layers)} layers"
        raise InputError(f"got {scatter.size} values; {mend}", "blow_count_cov")
    estimate = np.broadcast_to(scatter, len(ground.layers)) * _error(distance, horizontal_scale)
    by_soil = [_SAND_COV if layer.soil == "sand" else _CLAY_COV for layer in ground.layers]
    thickness = np.diff(np.minimum(ground.interfaces, length))
    shaft = np.pi * diameter * thickness * highway.shaft_friction(ground, ground.interfaces[:-1])
    tip = np.pi / 4 * diameter**2 * highway.tip_bearing(ground, length)
    deviations = np.append(
        shaft * np.hypot(_LOCAL_FRICTION_COV if local_tests else by_soil, estimate),
        tip * np.hypot(_TIP_COV, estimate[ground.layer_at(length)]),
    )
    return float(np.linalg.norm(deviations) / (shaft.sum() + tip))


def _error(distance: float, horizontal_scale: float | None) -> float:
    away = checks.one("distance", checks.non_negative("distance", distance))
    if horizontal_scale is None:
        if away:
            raise InputError("is missing; a distance from the boring needs it", "horizontal_scale")
        return 0.331
    scale = checks.one("horizontal_scale", checks.positive("horizontal_scale", horizontal_scale))
    return 0.331 + 0.264 * away / scale


def highway_variables(
    *,
    capacity_cov: float = 0.25,
    tip_soil: Literal["any", "sand", "clay"] = "any",
    scatter: float = 1.0,
) -> list[RandomVariable]:
    """Table 4, as lognormal factors on the springs of `HighwaySprings`.

    Axial stiffness and capacity are shared by all piles; lateral stiffness and limit pressure are
    independent from layer to layer. The formula for K_v overestimates, so its factor has the mean
    that load tests in `tip_soil` gave. `scatter` multiplies every CoV.
    """
    if not isinstance(tip_soil, str) or tip_soil not in _AXIAL_RATIO:
        raise InputError(f"got {tip_soil!r}; {suggestion(str(tip_soil), _AXIAL_RATIO)}", "tip_soil")
    capacity = checks.one("capacity_cov", checks.between("capacity_cov", capacity_cov, 0, 2))
    times = checks.one("scatter", checks.between("scatter", scatter, 0, 2))
    ratio, axial_cov = _AXIAL_RATIO[tip_soil]
    axial = [
        RandomVariable(
            "parts.axial_springs.stiffness", cov=times * axial_cov, mean=1 / ratio, name="K_v"
        ),
        RandomVariable("parts.axial_springs.limit", cov=times * capacity, name="capacity"),
    ]
    lateral = [
        RandomVariable(
            f"parts.lateral_springs.{quantity}", cov=times * _LATERAL_COV, per="layer", name=name
        )
        for quantity, name in (("stiffness", "k_HE"), ("limit", "p_HU"))
    ]
    return axial + lateral
