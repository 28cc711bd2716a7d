"""The parts of one time step.

With θ = 1 + α and R = C·v + f − p, each step solves M·a + θ·R − α·R(last step) = 0 for a
correction to the acceleration (Hilber, Hughes and Taylor). A solve balances every linear term
exactly, so the next residual is only what the laws gave beyond their tangents.
"""

from pilefem.materials.kernels import respond_all
from pilefem.solvers.transient.compiled import INDEX, ONE, add_row, compiled, row_times
from pilefem.solvers.transient.data import Drive, Matrices, Points, Scheme, State, Work
from pilefem.solvers.transient.factors import Factors, substitute

_ROUNDING = 1e-13
_LEAST_TANGENT = 1e-8  # of the initial one: keeps a massless node between plastic springs in place
_SAME_TANGENT = 1e-11  # slopes of one straight branch differ by rounding


@compiled
def predict(matrices: Matrices, now: State, scheme: Scheme, step: float, unknowns: int) -> None:
    """Move the unknowns along Newmark's rule: displacement held, unless β is zero."""
    if step == 0:
        return
    if scheme.beta == 0:
        for i in range(unknowns):
            velocity, acceleration = now.velocity[i], now.acceleration[i]
            change = step * velocity + step**2 / 2 * acceleration
            _shift(
                matrices, now, i, change, step * (1 - scheme.gamma) * acceleration, -acceleration
            )
        return
    ratio = scheme.gamma / scheme.beta
    keep, gain = 1 - ratio, step * (1 - ratio / 2)
    brake, carry = -1 / (scheme.beta * step), 1 - 0.5 / scheme.beta
    for i in range(len(now.velocity)):
        velocity, acceleration = now.velocity[i], now.acceleration[i]
        now.velocity[i] = keep * velocity + gain * acceleration
        now.acceleration[i] = brake * velocity + carry * acceleration
    for i in range(len(now.velocity)):
        now.viscous[i] = keep * now.viscous[i] + gain * now.viscous_rate[i]
    for i in range(len(now.velocity)):
        now.inertial[i] = brake * now.momentum[i] + carry * now.inertial[i]


@compiled
def impose(matrices: Matrices, now: State, drive: Drive, index: int, part: float) -> None:
    """Set loads and supports to their values `part` of the way from step `index` to the next."""
    now.load[:] = 0.0
    for j in range(len(drive.patterns)):
        factor = (1 - part) * drive.factors[index, j] + part * drive.factors[index + 1, j]
        for i in range(len(now.load)):
            now.load[i] += factor * drive.patterns[j, i]
    given, count = drive.supports, drive.supports.shape[2]
    for j in range(count):
        i = len(now.load) - count + j
        _shift(
            matrices,
            now,
            i,
            (1 - part) * given[index, 0, j] + part * given[index + 1, 0, j] - now.displacement[i],
            (1 - part) * given[index, 1, j] + part * given[index + 1, 1, j] - now.velocity[i],
            (1 - part) * given[index, 2, j] + part * given[index + 1, 2, j] - now.acceleration[i],
        )


@compiled
def _shift(matrices: Matrices, now: State, i: int, move: float, speed: float, rate: float) -> None:
    now.displacement[i] += move
    now.velocity[i] += speed
    now.acceleration[i] += rate
    rows = matrices.stiffness
    at, end = rows.starts[i], rows.starts[i + 1]
    while at < end:
        now.internal[rows.columns[at]] += move * rows.values[at]
        now.viscous[rows.columns[at]] += speed * matrices.damping[at]
        at = INDEX(at + ONE)
    add_row(matrices.mass, i, rate, now.inertial)


@compiled
def follow_tangents(points: Points, now: State) -> None:
    """Carry the points' forces to the present displacement along the tangents in the factors."""
    for i in range(len(now.strain)):
        strain = row_times(points.rows, i, now.displacement)
        if strain != now.strain[i]:
            change = points.used[i] * (strain - now.strain[i])
            now.strain[i] = strain
            now.force[i] += change
            add_row(points.rows, i, points.weights[i] * change, now.internal)


@compiled
def first_residual(now: State, last: State, work: Work, alpha: float) -> None:
    share = 1 / (1 + alpha)
    for i in range(len(work.residual)):
        before = last.viscous[i] + last.internal[i] - last.load[i]
        balance = now.load[i] - now.viscous[i] - now.internal[i]
        work.residual[i] = balance + share * (alpha * before - now.inertial[i])


@compiled
def correct(factors: Factors, now: State, work: Work, dynamic: bool) -> None:
    change, unknowns = work.correction, len(factors.scratch)
    for i in range(unknowns):
        change[i] = work.residual[i]
    work.residual[:] = 0.0
    substitute(factors, change)
    move, speed = factors.weights[0], factors.weights[1]
    for i in range(unknowns):
        now.displacement[i] += move * change[i]
    for i in range(unknowns if dynamic else 0):
        now.velocity[i] += speed * change[i]
        now.acceleration[i] += change[i]


@compiled
def try_laws(points: Points, now: State) -> None:
    """Find the trial strain of every point, and the response of those with compiled laws."""
    for i in range(len(now.strain)):
        points.strain[i] = row_times(points.rows, i, now.displacement)
    old, new = points.states[points.converged[0]], points.states[1 - points.converged[0]]
    strain = points.strain[: len(points.kinds)]
    respond_all(points.kinds, points.parameters, strain, old, new, points.force, points.tangent)


@compiled
def accept_laws(points: Points, factors: Factors, now: State, work: Work, careful: bool) -> None:
    """Put what the tangents missed into the residual, and the new tangents into the factors.

    Newton's method can leap to and fro across an elastic range; once `careful`, a point that
    left its branch gets the secant of its leap where that is stiffer.
    """
    for i in range(len(now.strain)):
        stretch, gain = points.strain[i] - now.strain[i], points.force[i] - now.force[i]
        missed, tangent = gain - points.used[i] * stretch, points.tangent[i]
        now.strain[i], now.force[i] = points.strain[i], points.force[i]
        if abs(missed) > _ROUNDING * abs(points.force[i]):
            add_row(points.rows, i, -points.weights[i] * missed, work.residual)
            if careful and stretch != 0:
                tangent = max(tangent, gain / stretch)
        if abs(tangent) < _LEAST_TANGENT * points.initial[i]:
            tangent = _LEAST_TANGENT * points.initial[i]
        if abs(tangent - points.used[i]) > _SAME_TANGENT * points.initial[i]:
            _use_tangent(points, factors, i, tangent)


@compiled
def restore_tangents(points: Points, factors: Factors) -> None:
    """Start again from the initial tangents, since those of a failed step may be anything."""
    for i in range(len(points.used)):
        _use_tangent(points, factors, i, points.initial[i])


@compiled
def _use_tangent(points: Points, factors: Factors, i: int, tangent: float) -> None:
    add_row(points.spread, i, tangent - points.used[i], factors.stiffness)
    points.used[i] = tangent
    for at in range(points.rows.starts[i], points.rows.starts[i + 1]):
        factors.stale[min(points.rows.columns[at], len(factors.scratch))] = True


@compiled
def find_forces(matrices: Matrices, points: Points, now: State) -> None:
    """Work out every force afresh from the motion, so that no error gathers over the steps."""
    rows, mass = matrices.stiffness, matrices.mass
    for i in range(len(now.load)):
        internal = viscous = rate = inertial = momentum = 0.0
        at, end = rows.starts[i], rows.starts[i + 1]
        while at < end:
            j = rows.columns[at]
            internal += rows.values[at] * now.displacement[j]
            viscous += matrices.damping[at] * now.velocity[j]
            rate += matrices.damping[at] * now.acceleration[j]
            at = INDEX(at + ONE)
        at, end = mass.starts[i], mass.starts[i + 1]
        while at < end:
            inertial += mass.values[at] * now.acceleration[mass.columns[at]]
            momentum += mass.values[at] * now.velocity[mass.columns[at]]
            at = INDEX(at + ONE)
        now.internal[i], now.viscous[i], now.viscous_rate[i] = internal, viscous, rate
        now.inertial[i], now.momentum[i] = inertial, momentum
    for i in range(len(now.force)):
        add_row(points.rows, i, points.weights[i] * now.force[i], now.internal)


@compiled
def count_energy(now: State, last: State, unknowns: int) -> None:
    """Add the step's work, by the trapezoidal rule. Supports work through their reactions."""
    supplied = kinetic = damped = strained = 0.0
    for i in range(len(now.load)):
        move = (now.displacement[i] - last.displacement[i]) / 2
        damped += move * (now.viscous[i] + last.viscous[i])
        strained += move * (now.internal[i] + last.internal[i])
        kinetic += now.velocity[i] * now.momentum[i] / 2
    for i in range(unknowns):
        supplied += (now.displacement[i] - last.displacement[i]) / 2 * (now.load[i] + last.load[i])
    for i in range(unknowns, len(now.load)):
        reaction = now.inertial[i] + now.viscous[i] + now.internal[i]
        before = last.inertial[i] + last.viscous[i] + last.internal[i]
        supplied += (now.displacement[i] - last.displacement[i]) / 2 * (reaction + before)
    now.energy[0] += supplied
    now.energy[1] = kinetic
    now.energy[2] += damped
    now.energy[3] += strained
