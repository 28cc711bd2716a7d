"""Compiled double integration of the tabulated Green's function between columns.

Each pair of quadrature points adds its weight to the four nearest radii of the table, split by
angular harmonic and by lever. Those sums then multiply the table for every pair of depths.
"""

import numpy as np
from numba import njit

from pilefem._core.arrays import Array
from pilefem.ground.flexibility.columns import Columns
from pilefem.ground.flexibility.footprints import LINE, POLYGON
from pilefem.ground.flexibility.plan_rules import MAX_POINTS, compiled, smooth_rule
from pilefem.ground.flexibility.radial import RadialGrid
from pilefem.ground.flexibility.singular_rules import MAX_SINGULAR_POINTS, singular_rule
from pilefem.ground.greens.base import DEVIATION, MEAN, RZ, ZR, ZZ

# The harmonics are 1, cos θ, sin θ, cos 2θ, sin 2θ of the direction from source to receiver.
# Rows: receiver direction, source direction, table component, harmonic, sign.
TENSOR = np.array(
    [
        (2, 2, ZZ, 0, 1),
        (0, 2, RZ, 1, 1),
        (1, 2, RZ, 2, 1),
        (2, 0, ZR, 1, 1),
        (2, 1, ZR, 2, 1),
        (0, 0, MEAN, 0, 1),
        (1, 1, MEAN, 0, 1),
        (0, 0, DEVIATION, 3, 1),
        (1, 1, DEVIATION, 3, -1),
        (0, 1, DEVIATION, 4, 1),
        (1, 0, DEVIATION, 4, 1),
    ]
)
# The traction of each mode, by [direction, lever (none, x, y)]: which mode, and its factor.
MODE = np.array([[0, 0, 5], [1, 5, 0], [2, 4, 3]])
FACTOR = np.array([[1, 0, -0.5], [1, 0.5, 0], [1, -1.0, 1]])

# Clearance over radius below which a shape needs a rule of order 2, 3, 4 and the singular one.
# Uneven numbers keep regular meshes away from the thresholds.
_CLEARANCES = (24.3, 3.37, 1.93, 1.47)


@compiled
def _order(clearance: float, radius: float, rate: float) -> int:
    # A wave curves the kernel as much as a source half a wavelength away does.
    ratio = min(clearance, 1.25 / max(rate, 1e-30)) / max(radius, 1e-30)
    return 1 + (ratio < _CLEARANCES[0]) + (ratio < _CLEARANCES[1]) + (ratio < _CLEARANCES[2])


@compiled
def _accumulate(
    receiver: Array,
    sources: Array,
    count: int,
    modes: tuple[int, int],
    grid: RadialGrid,
    shift: int,
    sums: Array,
    used: Array,
) -> None:
    """Add one receiver point's pairs to sums[radius, receiver lever, source lever, harmonic]."""
    for row in range(count):
        x, y = receiver[0] - sources[row, 0], receiver[1] - sources[row, 1]
        distance = max(np.sqrt(x * x + y * y), 1e-30)
        at = max((np.log(distance) + grid.rate * distance - grid.start) / grid.step, 0.0)
        first = min(max(int(at) - 1, 0), grid.size - 4)
        t, weight = at - first, receiver[2] * sources[row, 2]
        low, high = weight * t * (t - 1), weight * (t - 2) * (t - 3)
        cubic = (-high * (t - 1) / 6, high * t / 2, -low * (t - 3) / 2, low * (t - 2) / 6)
        first += shift
        used[0], used[1] = min(used[0], first), max(used[1], first + 4)
        if modes[0] == 1:
            for node in range(4):
                sums[first + node, 0, 0, 0] += cubic[node]
            continue
        x, y = x / distance, y / distance
        harmonics = (1.0, x, y, x * x - y * y, 2 * x * y)
        for a in range(3 if modes[0] == 6 else 1):
            for b in range(3 if modes[1] == 6 else 1):
                lever = (receiver[2 + a] if a else 1.0) * (sources[row, 2 + b] if b else 1.0)
                for node in range(4):
                    for h in range(5):
                        sums[first + node, a, b, h] += cubic[node] * lever * harmonics[h]


@compiled
def _plan_sums(
    columns: Columns, a: int, b: int, grid: RadialGrid, scratch: Array, sums: Array, used: Array
) -> None:
    """Integrate in plan with column `a` as the receiver and `b` as the source."""
    shape, plan, centre, radius = columns.shape, columns.plan, columns.centre, columns.radius
    x, y = centre[b, 0] - centre[a, 0], centre[b, 1] - centre[a, 1]
    distance = np.sqrt(x * x + y * y)
    heading = np.arctan2(y, x) if shape[a] < LINE else 0.0
    close = min(distance - radius[a] - _CLEARANCES[3] * radius[b], distance - radius[b]) < 0
    order = _order(distance - radius[b], radius[a], grid.rate)
    spokes = 2 * order + 2
    if distance - radius[b] < _CLEARANCES[3] * radius[a]:
        close = True
        concentric = distance < 1e-8 and shape[b] < LINE
        spokes = 5 if concentric else 24
        order = 16 if concentric else 8 if shape[a] == LINE else 4
    outer, inner = scratch[:MAX_POINTS], scratch[MAX_POINTS:]
    points = smooth_rule(shape[a], plan[a], centre[a], order, spokes, heading, outer)
    count = shift = 0
    if not close:
        order = _order(distance - radius[a], radius[b], grid.rate)
        count = smooth_rule(shape[b], plan[b], centre[b], order, 2 * order + 2, heading, inner)
    elif shape[b] == POLYGON:
        shift = grid.size
    modes = (columns.modes[a], columns.modes[b])
    for point in range(points):
        if close:
            count = singular_rule(shape[b], plan[b], outer[point, 0], outer[point, 1], inner)
        _accumulate(outer[point], inner, count, modes, grid, shift, sums, used)


@compiled
def _mode_weights(sums: Array, used: Array, rows: int, across: int, weights: Array) -> None:
    """Turn the sums into weights[radius, component, mode pair], and clear them."""
    for node in range(used[0], used[1]):
        if rows == 1:
            weights[node, 0, 0], sums[node, 0, 0, 0] = sums[node, 0, 0, 0], 0.0
            continue
        for component in range(5):
            for pair in range(rows * across):
                weights[node, component, pair] = 0.0
        for a in range(3 if rows == 6 else 1):
            for b in range(3 if across == 6 else 1):
                for term in range(len(TENSOR)):
                    i, j = TENSOR[term, 0], TENSOR[term, 1]
                    value = TENSOR[term, 4] * sums[node, a, b, TENSOR[term, 3]]
                    pair = MODE[i, a] * across + MODE[j, b]
                    weights[node, TENSOR[term, 2], pair] += FACTOR[i, a] * FACTOR[j, b] * value
                for harmonic in range(5):
                    sums[node, a, b, harmonic] = 0.0


@njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def integrate_pairs(
    columns: Columns,
    grid: RadialGrid,
    table: Array,
    pairs: Array,
    place: Array,
    mirror: bool,
    out: Array,
) -> None:
    """Write the flexibility between pairs of columns into a flat array.

    `table` is (band, band, part, 2·radii, component) and `out` is (entries, part), where the
    parts are real and imaginary. A row of `pairs` is (receiver, source, start, stride, whether
    its geometry repeats the row before). An entry goes to start + row·stride + column, with
    `place` giving each patch's first row or column. The transposed entry is written too if
    `mirror`, and always within one column.
    """
    scratch = np.zeros((MAX_POINTS + MAX_SINGULAR_POINTS, 5))
    sums, weights = np.zeros((2 * grid.size, 3, 3, 5)), np.zeros((2 * grid.size, 5, 36))
    used, block = np.zeros(2, np.int64), np.zeros(36)
    for pair in range(len(pairs)):
        a, b, start, stride = pairs[pair, 0], pairs[pair, 1], pairs[pair, 2], pairs[pair, 3]
        rows, across = columns.modes[a], columns.modes[b]
        if not pairs[pair, 4]:
            used[0], used[1] = 2 * grid.size, 0
            _plan_sums(columns, a, b, grid, scratch, sums, used)
            _mode_weights(sums, used, rows, across, weights)
        for i in range(columns.first[a], columns.first[a + 1]):
            for j in range(i if a == b else columns.first[b], columns.first[b + 1]):
                for part in range(table.shape[2]):
                    values = table[columns.band[i], columns.band[j], part]
                    _contract(values, weights, used, rows * across, block)
                    for row in range(rows):
                        for column in range(across):
                            down, right = place[i] + row, place[j] + column
                            value = block[row * across + column]
                            out[start + down * stride + right, part] = value
                            if mirror or a == b:
                                out[start + right * stride + down, part] = value


@compiled
def _contract(values: Array, weights: Array, used: Array, size: int, block: Array) -> None:
    if size == 1:
        total = 0.0
        for node in range(used[0], used[1]):
            total += values[node, 0] * weights[node, 0, 0]
        block[0] = total
        return
    for pair in range(size):
        block[pair] = 0.0
    for node in range(used[0], used[1]):
        for pair in range(size):
            total = block[pair]
            for component in range(5):
                total += values[node, component] * weights[node, component, pair]
            block[pair] = total
