"""The compiled rules of the built-in laws, shared by `Law.respond` and the time loop.

Each rule reads row `i` of `parameters` and of the `old` state, writes that row of the `new`
state, and returns force and tangent. Nothing here allocates, so reference counting is off.
"""

from numba import njit

from pilefem._core.arrays import Array

ELASTIC_PLASTIC, HYPERBOLIC, TAKEDA = range(3)
PARAMETERS = 7

# The state of a Takeda point. Peaks and remembered turning points are kept for each side
# (positive, then negative) as magnitudes.
_BRANCH, _STRAIN, _FORCE, _PEAK, _COUNT, _TURNS = 0, 1, 2, 3, 5, 7
_VIRGIN, _LOADING, _UNLOADING = range(3)
_REMEMBERED = 4
TAKEDA_STATE = _TURNS + 4 * _REMEMBERED

compiled = njit(cache=True, error_model="numpy", _nrt=False)


@compiled
def respond_all(
    kinds: Array,
    parameters: Array,
    strain: Array,
    old: Array,
    new: Array,
    force: Array,
    tangent: Array,
) -> None:
    """Fill `new`, `force` and `tangent` for points of any mix of kinds."""
    for i in range(len(strain)):
        if kinds[i] == ELASTIC_PLASTIC:
            force[i], tangent[i] = _elastic_plastic(parameters, old, new, i, strain[i])
        elif kinds[i] == HYPERBOLIC:
            force[i], tangent[i] = _hyperbolic(parameters, old, new, i, strain[i])
        elif old[i, _BRANCH] == _VIRGIN and abs(strain[i]) <= parameters[i, 0]:
            new[i, _BRANCH] = _VIRGIN
            tangent[i] = parameters[i, 1] / parameters[i, 0]
            force[i] = tangent[i] * strain[i]
        else:
            force[i], tangent[i] = _takeda(parameters[i], old[i], new[i], strain[i])


@compiled
def _elastic_plastic(
    parameters: Array, old: Array, new: Array, i: int, strain: float
) -> tuple[float, float]:
    # A perfectly plastic spring beside an elastic one that carries the hardening.
    stiffness, hardening = parameters[i, 0], parameters[i, 3]
    trial = stiffness * (strain - old[i, 0])
    bounded = min(max(trial, -parameters[i, 2]), parameters[i, 1])
    force = (1 - hardening) * bounded + hardening * stiffness * strain
    if bounded == trial:
        new[i, 0] = old[i, 0]
        return force, stiffness
    new[i, 0] = strain - bounded / stiffness
    return force, hardening * stiffness


@compiled
def _hyperbolic(
    parameters: Array, old: Array, new: Array, i: int, strain: float
) -> tuple[float, float]:
    # The state is the slip gathered in each direction. Slip one way shifts the other's curve.
    stiffness = parameters[i, 0]
    new[i, 0], new[i, 1] = old[i, 0], old[i, 1]
    trial = stiffness * (strain - old[i, 0] + old[i, 1])
    if trial == 0:
        return 0.0, stiffness
    side, sign = (0, 1.0) if trial > 0 else (1, -1.0)
    along = sign * strain + old[i, 1 - side]
    softening = 1 / (1 + stiffness * along / parameters[i, 1 + side])
    curve = stiffness * along * softening
    if abs(trial) < curve:
        return trial, stiffness
    new[i, side] = along - curve / stiffness
    return sign * curve, stiffness * softening**2


@compiled
def _takeda(law: Array, old: Array, new: Array, strain: float) -> tuple[float, float]:
    virgin = old[_BRANCH] == _VIRGIN
    for j in range(TAKEDA_STATE):
        new[j] = 0.0 if virgin else old[j]
    if virgin:
        new[_PEAK] = new[_PEAK + 1] = law[0]
    change = strain - new[_STRAIN]
    side, sign = (0, 1.0) if change > 0 or (change == 0 and new[_FORCE] >= 0) else (1, -1.0)
    force, tangent = _follow(law, new, side, sign * new[_STRAIN], sign * new[_FORCE], sign * strain)
    new[_STRAIN], new[_FORCE] = strain, sign * force
    return sign * force, tangent


@compiled
def _follow(
    law: Array, state: Array, side: int, x: float, y: float, goal: float
) -> tuple[float, float]:
    """Walk from strain x and force y up to the strain `goal`, all signed toward `side`."""
    other = 1 - side
    if y < 0:
        if state[_BRANCH] == _LOADING:
            _remember(state, other, -x, -y)
            state[_BRANCH] = _UNLOADING
        slope = _unloading_stiffness(law, state[_PEAK + other])
        if goal <= x - y / slope:
            return y + slope * (goal - x), slope
        x, y = x - y / slope, 0.0
    if y == 0:
        state[_BRANCH] = _LOADING
        _choose_target(law, state, side, x)
    while state[_COUNT + side] > 0:
        to_x, to_y = _target(law, state, side, int(state[_COUNT + side]))
        if goal < to_x:
            slope = (to_y - y) / (to_x - x)
            return y + slope * (goal - x), slope
        x, y = to_x, to_y
        state[_COUNT + side] -= 1
        state[_BRANCH] = _LOADING
    to_x, to_y = _target(law, state, side, 0)
    if goal < to_x:
        slope = (to_y - y) / (to_x - x)
        return y + slope * (goal - x), slope
    state[_PEAK + side] = goal
    if goal > law[2]:
        state[_PEAK + other] = max(state[_PEAK + other], law[2])
    return _skeleton(law, goal)


@compiled
def _skeleton(law: Array, strain: float) -> tuple[float, float]:
    crack_strain, crack_force, yield_strain, yield_force = law[0], law[1], law[2], law[3]
    if strain >= yield_strain:
        slope = law[4] * yield_force / yield_strain
        return yield_force + slope * (strain - yield_strain), slope
    slope = (yield_force - crack_force) / (yield_strain - crack_strain)
    return crack_force + slope * (strain - crack_strain), slope


@compiled
def _unloading_stiffness(law: Array, peak: float) -> float:
    force = _skeleton(law, peak)[0]
    if peak <= law[2]:
        return (force + law[1]) / (peak + law[0])
    degraded = (law[3] + law[1]) / (law[2] + law[0]) * (law[2] / peak) ** law[5]
    return max(degraded, force / peak)  # below the secant, a loop would give out energy


@compiled
def _target(law: Array, state: Array, side: int, level: int) -> tuple[float, float]:
    """A remembered turning point; level 0 is the outer peak."""
    if level == 0:
        return state[_PEAK + side], _skeleton(law, state[_PEAK + side])[0]
    at = _TURNS + 2 * (side * _REMEMBERED + level - 1)
    return state[at], state[at + 1]


@compiled
def _remember(state: Array, side: int, x: float, y: float) -> None:
    first, count = _TURNS + 2 * side * _REMEMBERED, int(state[_COUNT + side])
    if count == _REMEMBERED:
        count -= 1
        for j in range(first, first + 2 * count):
            state[j] = state[j + 2]
    state[first + 2 * count], state[first + 2 * count + 1] = x, y
    state[_COUNT + side] = count + 1


@compiled
def _choose_target(law: Array, state: Array, side: int, x: float) -> None:
    """At zero force, forget the turning points that lie below the line to the next one."""
    count = int(state[_COUNT + side] * law[6])
    while count > 0:
        inner_x, inner_y = _target(law, state, side, count)
        outer_x, outer_y = _target(law, state, side, count - 1)
        if x < inner_x and inner_y * (outer_x - x) > outer_y * (inner_x - x):
            break
        count -= 1
    state[_COUNT + side] = count
