"""Springs and capacities of cast-in-place piles by the Japanese highway-bridge specifications.

Layers need `soil` and `blow_count`. Lengths are in m, `bending_stiffness` (EI) in kN·m².
"""

import numpy as np
from numpy.typing import ArrayLike

from pilefem._core import checks
from pilefem._core.arrays import GRAVITY, Array
from pilefem._core.errors import InputError, warn
from pilefem.ground.layers import Ground
from pilefem.ground.spt import effective_stress, strength

__all__ = [
    "axial_spring",
    "effective_stress",
    "ground_class",
    "ground_period",
    "head_stiffness",
    "limit_pressure",
    "loading_width",
    "pull_out_capacity",
    "push_in_capacity",
    "shaft_friction",
    "subgrade_modulus",
    "tip_bearing",
    "ultimate_subgrade_modulus",
]

_PLATE = 0.3  # m, the loading plate to which subgrade moduli refer
_MODULUS_PER_BLOW = 2800.0  # kPa
# Mean bearing coefficients in tf/m² per blow, from Table 2 of Akiyama and Suzuki.
_SAND_FRICTION, _CLAY_FRICTION, _TIP_BEARING = 0.412, 1.577, 10.619


def loading_width(ground: Ground, diameter: float, bending_stiffness: float) -> float:
    """B_H = √(D/β), with β = (k_H·D/4EI)^¼ and the normal k_H of the mean E₀ down to 1/β."""
    from scipy.optimize import brentq

    width, stiffness = _size("diameter", diameter), _size("bending_stiffness", bending_stiffness)
    counts, edges = _blow_counts(ground), ground.interfaces

    def excess(logarithm: float) -> float:
        """ln(k_H·D/(4EI·β⁴)) at ln(1/β). Plain iteration can swing about a stiff layer."""
        reach = np.exp(logarithm)
        thickness = np.diff(np.minimum(edges, reach))
        modulus = _subgrade(thickness @ counts / thickness.sum(), (width * reach) ** 0.5)
        return float(np.log(modulus * width / (4 * stiffness))) + 4 * logarithm

    return float(width * np.exp(brentq(excess, -80, 80))) ** 0.5


def subgrade_modulus(
    ground: Ground,
    depth: ArrayLike,
    diameter: float,
    bending_stiffness: float,
    seismic: bool = True,
) -> Array:
    """k_H = (α·E₀/0.3)·(B_H/0.3)^(−3/4) in kN/m³, with E₀ = 2800·N and α = 2 if seismic."""
    counts = _blow_counts(ground)[_layer_at(ground, depth)]
    return (1 + seismic) * _subgrade(counts, loading_width(ground, diameter, bending_stiffness))


def ultimate_subgrade_modulus(
    ground: Ground, depth: ArrayLike, diameter: float, bending_stiffness: float
) -> Array:
    """k_HE = η_k·α_k·k_H (kN/m³) for a pile in a group, with η_k = 2/3 and α_k = 1.5."""
    return 2 / 3 * 1.5 * subgrade_modulus(ground, depth, diameter, bending_stiffness)


def limit_pressure(
    ground: Ground,
    depth: ArrayLike,
    diameter: float,
    spacing: float = np.inf,
    front_row: bool = True,
) -> Array:
    """p_HU = η_p·α_p·(K_EP·σ'v + 2c·√K_EP) in kPa; `spacing` is measured across the load.

    In sand η_p·α_p = min(s/D, 3), halved behind the front row. In clay it is 1.5, or 1 for
    N ≤ 2. K_EP is Coulomb's, with a wall friction of −φ/6.
    """
    counts, width = _blow_counts(ground), _size("diameter", diameter)
    ratio = 3.0 if spacing == np.inf else _size("spacing", spacing) / width
    if ratio < 1:
        raise InputError(f"got {spacing:g}; piles {width:g} m wide would overlap", "spacing")
    degrees, cohesion = np.array([strength(layer) for layer in ground.layers]).T
    angle = np.radians(checks.between("friction_angle", degrees, 0, 55))
    root = np.sqrt(np.sin(7 * angle / 6) * np.sin(angle) / np.cos(angle / 6))
    passive = np.cos(angle) ** 2 / (np.cos(angle / 6) * (1 - root) ** 2)
    in_sand = min(ratio, 3) * (1 if front_row else 0.5)
    factor = np.where(_is_sand(ground), in_sand, np.where(counts <= 2, 1, 1.5))
    at, stress = _layer_at(ground, depth), effective_stress(ground, depth)
    return factor[at] * (passive[at] * stress + 2 * cohesion[at] * np.sqrt(passive[at]))


def axial_spring(diameter: float, length: float, young: float, area: float | None = None) -> float:
    """K_v = (0.031·L/D − 0.15)·A·E/L in kN/m, at the head of a cast-in-place pile."""
    width, depth = _size("diameter", diameter), _size("length", length)
    factor = 0.031 * depth / width - 0.15
    if factor <= 0:
        raise InputError(
            f"L/D = {depth / width:.3g} gives no positive axial spring; it must exceed 4.84",
            "length",
        )
    if depth / width < 10:
        warn(f"L/D = {depth / width:.3g} is below 10, where the formula for K_v is too soft")
    section = np.pi / 4 * width**2 if area is None else _size("area", area)
    return factor * section * _size("young", young) / depth


def shaft_friction(ground: Ground, depth: ArrayLike) -> Array:
    """The mean limiting friction (kPa): 4.04·N in sand and 15.5·N in clay, without a cap."""
    per_blow = GRAVITY * np.where(_is_sand(ground), _SAND_FRICTION, _CLAY_FRICTION)
    return (per_blow * _blow_counts(ground))[_layer_at(ground, depth)]


def tip_bearing(ground: Ground, depth: ArrayLike) -> Array:
    """The mean limiting tip pressure (kPa): 104·N, of the layer below the tip."""
    return GRAVITY * _TIP_BEARING * _blow_counts(ground)[_layer_at(ground, depth)]


def pull_out_capacity(ground: Ground, diameter: float, length: float) -> float:
    """The friction of the whole shaft (kN), without the pile's weight."""
    depth = _size("length", length)
    _layer_at(ground, depth, "length")
    friction = shaft_friction(ground, ground.interfaces[:-1]) @ _thickness_above(ground, depth)
    return float(np.pi * _size("diameter", diameter) * friction)


def push_in_capacity(ground: Ground, diameter: float, length: float) -> float:
    """R_u = α_p·N_p·A + U·Σ α_f·l·N (kN), eq. 1 of Akiyama and Suzuki: a mean, unfactored."""
    shaft = pull_out_capacity(ground, diameter, length)
    return shaft + float(tip_bearing(ground, length)) * np.pi / 4 * diameter**2


def head_stiffness(
    ground: Ground, diameter: float, length: float, bending_stiffness: float, seismic: bool = True
) -> tuple[float, float, float]:
    """K1 (kN/m), K2 = K3 (kN) and K4 (kN·m) of a beam on the k_H springs with a pinned tip."""
    from scipy.linalg import expm

    depth = _size("length", length)
    _layer_at(ground, depth, "length")
    moduli = subgrade_modulus(ground, ground.interfaces[:-1], diameter, bending_stiffness, seismic)
    # Columns span the states (y, y', y'', y''') that meet y = y'' = 0 at the tip.
    states = np.eye(4)[:, [1, 3]]
    for modulus, thickness in zip(moduli[::-1], _thickness_above(ground, depth)[::-1], strict=True):
        equation = np.eye(4, k=1) - modulus * diameter / bending_stiffness * np.eye(4, k=-3)
        lengths = min(thickness * abs(equation[3, 0]) ** 0.25, 40)  # beyond, the tip is not felt
        steps = int(lengths) + 1
        upward = expm(-equation * lengths / abs(equation[3, 0]) ** 0.25 / steps)
        for _ in range(steps):
            states = np.linalg.qr(upward @ states)[0]
    matrix = bending_stiffness * np.array([states[3], -states[2]]) @ np.linalg.inv(states[:2])
    return float(matrix[0, 0]), float(matrix[0, 1]), float(matrix[1, 1])


def ground_period(ground: Ground) -> float:
    """T_G = 4·Σ H/Vs (s), down to the seismic base.

    The base is the rock or half-space, or the top of the unbroken run of firm layers above it:
    those with Vs ≥ 300 m/s, sand with N ≥ 50 and clay with N ≥ 25.
    """
    period, counted = 0.0, False
    for layer in reversed(ground.layers):
        below = (np.arange(50) + 0.5) / 50 * (layer.thickness or 0)
        speed = np.sqrt(layer.shear_modulus(below) / layer.density)
        blows = (layer.blow_count or 0) >= (25 if layer.soil == "clay" else 50)
        counted = counted or not (blows or speed.min() >= 300)
        if counted and layer.thickness is None:
            warn("the ground ends above a firm base, so its period is too short; add deeper layers")
        elif counted:
            period += 4 * (layer.thickness or 0) * float(np.mean(1 / speed))
    return period


def ground_class(ground: Ground) -> int:
    """1 for T_G < 0.2 s, 2 up to 0.6 s, and 3 from there on."""
    period = ground_period(ground)
    return 1 + (period >= 0.2) + (period >= 0.6)


def _subgrade(blow_count: Array, width: float) -> Array:
    return _MODULUS_PER_BLOW * blow_count / _PLATE * (width / _PLATE) ** -0.75


def _size(name: str, value: float) -> float:
    return checks.one(name, checks.positive(name, value))


def _blow_counts(ground: Ground) -> Array:
    for index, layer in enumerate(ground.layers):
        for key in ("soil", "blow_count"):
            if getattr(layer, key) is None:
                raise InputError(
                    "is missing; the highway-bridge springs need it",
                    f"ground.layers[{index}].{key}",
                )
    return np.array([layer.blow_count for layer in ground.layers])


def _is_sand(ground: Ground) -> Array:
    return np.array([layer.soil == "sand" for layer in ground.layers])


def _layer_at(ground: Ground, depth: ArrayLike, name: str = "depth") -> Array:
    depths, rock = checks.non_negative(name, depth), ground.interfaces[-1]
    checks.require(name, depths, depths <= rock + 1e-9, f"the rock begins at {rock:g} m")
    return ground.layer_at(depths)


def _thickness_above(ground: Ground, depth: float) -> Array:
    return np.diff(np.minimum(ground.interfaces, depth))
