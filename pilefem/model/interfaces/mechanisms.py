"""The ways in which a contact patch gives way. Several on one patch act in series.

A mechanism is a set of springs at points of the patch, with initial stiffness k on the patch's
rigid modes. Only its inelastic part counts: at force t and slip s it is stretched by s + k⁻¹t.
"""

from typing import Any, NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem.materials.sliders import FrictionState, LimitedLaws, PressureState, press, slide
from pilefem.model.interfaces.strength import Strength

_AT_LIMIT = 0.99
_ROUND_OFF = 1e-10  # m


class Response(NamedTuple):
    """Force (patches, modes), its tangent and the new state; and per point, the gap in m."""

    force: Array
    tangent: Array
    state: Any
    gap: Array
    fields: dict[str, Array]
    """Per point, what the results show."""


class Mechanism:
    """Springs at points. `sampling` (patches, points, directions, modes) gives their stretch."""

    def __init__(self, modes: list[int], sampling: Array, areas: Array, stiffness: Array) -> None:
        self.modes, self._sampling = np.array(modes), sampling
        self.shape = sampling.shape[:2]
        self._weights = (areas / self.shape[1])[:, None, None]
        self.stiffness = self._matrix(stiffness[:, :, None] * np.eye(sampling.shape[2]))
        self.compliance = np.linalg.inv(self.stiffness)

    def initial_state(self) -> Any:
        raise NotImplementedError

    def respond(self, stretch: Array, state: Any, released: Array) -> Response:
        """The response from the last converged state; `released` points carry no friction."""
        raise NotImplementedError

    def _at_points(self, stretch: Array) -> Array:
        return np.einsum("npdm,nm->npd", self._sampling, stretch).reshape(
            -1, self._sampling.shape[2]
        )

    def _force(self, traction: Array) -> Array:
        weighted = traction.reshape(*self.shape, -1) * self._weights
        return np.einsum("npdm,npd->nm", self._sampling, weighted)

    def _matrix(self, tangent: Array) -> Array:
        rows = self._sampling.reshape(self.shape[0], -1, len(self.modes))
        weighted = tangent.reshape(*self.shape, *tangent.shape[1:]) @ self._sampling
        return rows.mT @ weighted.reshape(rows.shape) * self._weights


class Surface(Mechanism):
    """Friction in two directions, and pressure along the third."""

    def __init__(
        self, sampling: Array, areas: Array, shear: LimitedLaws, normal: LimitedLaws, at: Strength
    ) -> None:
        stiffness = np.column_stack([shear.stiffness, shear.stiffness, normal.stiffness])
        super().__init__(list(range(sampling.shape[3])), sampling, areas, stiffness)
        self._shear, self._normal, self._pull, self._at_rest = shear, normal, at.pull, at.at_rest
        self._coulomb = np.isfinite(at.coefficient)
        self._coefficient = np.where(self._coulomb, at.coefficient, 0.0)

    def initial_state(self) -> tuple[FrictionState, PressureState]:
        return FrictionState.at_rest(self._shear, 2), PressureState.at_rest(self._normal)

    def respond(self, stretch: Array, state: Any, released: Array) -> Response:
        local = self._at_points(stretch)
        pressure, firmness, gap, pressed = press(self._normal, local[:, 2], state[1], self._pull)
        grip = self._coefficient * np.maximum(pressure + self._at_rest, 0.0)
        cap = np.where(self._coulomb, grip, np.where(released, 0.0, np.inf))
        shear, sliding, with_cap, slid = slide(self._shear, local[:, :2], state[0], cap)
        tangent = np.zeros((len(local), 3, 3))
        tangent[:, :2, :2], tangent[:, 2, 2] = sliding, firmness
        tangent[:, :2, 2] = with_cap * (self._coefficient * firmness * (grip > 0))[:, None]
        friction_used = _used(np.linalg.norm(shear, axis=1), np.minimum(cap, self._shear.limit))
        pressure_used = _used(np.abs(pressure), self._normal.limit)
        slip = np.linalg.norm(slid.slip, axis=1)
        fields = {
            "slip": slip,
            "gap": gap,
            "slipped": (friction_used >= _AT_LIMIT) & (gap == 0) & (slip > _ROUND_OFF),
            "yielded": (pressure_used >= _AT_LIMIT) & (gap == 0),
            "opened": gap > 0,
        }
        force = self._force(np.column_stack([shear, pressure]))
        # Coulomb friction vanishes with the pressure by itself, and needs no release.
        return Response(force, self._matrix(tangent), (slid, pressed), gap * ~self._coulomb, fields)


class Ploughing(Mechanism):
    """A shaft segment pushed sideways through the ground: its two forces and two couples."""

    def __init__(self, levers: Array, areas: Array, laws: LimitedLaws) -> None:
        scale = np.column_stack([np.ones((len(areas), 2)), levers, levers])
        sampling = (scale[:, :, None] * np.eye(4))[:, None]
        super().__init__([0, 1, 3, 4], sampling, areas, np.tile(laws.stiffness[:, None], 4))
        self._laws = laws

    def initial_state(self) -> FrictionState:
        return FrictionState.at_rest(self._laws, 4)

    def respond(self, stretch: Array, state: Any, released: Array) -> Response:
        count = len(stretch)
        pressure, tangent, _, new = slide(
            self._laws, self._at_points(stretch), state, np.full(count, np.inf)
        )
        fields = {"yielded": _used(np.linalg.norm(pressure, axis=1), self._laws.limit) >= _AT_LIMIT}
        return Response(self._force(pressure), self._matrix(tangent), new, np.zeros(count), fields)


def _used(stress: Array, limit: Array) -> Array:
    return np.divide(stress, limit, out=np.ones_like(stress), where=limit > 0)
