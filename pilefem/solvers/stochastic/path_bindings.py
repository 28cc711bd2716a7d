"""Variables that set numbers in the model or the solver."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.errors import InputError, warn
from pilefem._core.key_units import unit_of
from pilefem.elements.base import Element
from pilefem.model.piles import Piles
from pilefem.solvers.stochastic.bindings import Binding, Edits
from pilefem.solvers.stochastic.fields import Sublayers
from pilefem.solvers.stochastic.paths import Address, find, value_at
from pilefem.solvers.stochastic.variables import RandomVariable

LAYERS = ("model", "ground", "layers")
_GRADIENTS = {"young": "young_gradient", "shear_wave_velocity": "velocity_gradient"}


class _Slot(NamedTuple):
    address: Address
    own: Array
    member: Array


def addressed(root: Mapping[str, Any], variable: RandomVariable) -> dict[Address, Any]:
    """The model's own values that a variable covers."""
    found: dict[Address, Any] = {}
    for path in variable.paths:
        try:
            covered = find(root, path)
        except InputError as error:
            raise InputError(f"got '{path}'; {error.problem}", "target") from None
        given = {address: value for address, value in covered.items() if value is not None}
        if not given:
            raise InputError(f"got '{path}', which the model leaves unset; set it there", "target")
        if len(given) < len(covered):
            warn(f"'{path}' is set in only {len(given)} of {len(covered)} places; the rest stay")
        found |= given
    if variable.cov and variable.mean is None and not any(np.any(v) for v in found.values()):
        raise InputError(f"is missing, and '{variable.label}' is 0 in the model; give it", "mean")
    if variable.mean is not None or variable.cov is None:
        for address, value in found.items():
            _require_settable(variable, root, address, np.shape(value))
    return found


def _require_settable(
    variable: RandomVariable, root: Mapping[str, Any], address: Address, shape: tuple[int, ...]
) -> None:
    """One drawn value can stand for a list only if that repeats a property for each member."""
    counts = {1}
    if address[:2] in (("model", "components"), ("model", "elements")):
        holder = value_at(root, address[:3])
        members = _count(holder, "pile") or _count(holder, "element")
        counts |= {members, members * getattr(holder, "points_each", 1)}
    if np.prod(shape) > 1 and not (len(shape) == 1 and shape[0] in counts):
        raise InputError(
            f"would set all {np.prod(shape)} numbers of '{variable.label}' to one value; give a "
            "cov and no mean to scale them together, or end the target with a position, as in .0",
            "distribution" if variable.mean is None else "mean",
        )


class PathBinding(Binding):
    """One draw for all the numbers addressed, or one for each layer, pile or element."""

    def __init__(self, variable: RandomVariable, root: Mapping[str, Any]) -> None:
        found = addressed(root, variable)
        numbers = [_numbers(variable, root, address) for address in found]
        members, member_of = np.unique(np.concatenate(numbers), return_inverse=True)
        shares = np.split(member_of, np.cumsum([len(each) for each in numbers]))
        self._slots = [
            _slot(variable, address, own, share)
            for (address, own), share in zip(found.items(), shares, strict=False)
        ]
        names = [f"{variable.per} {number}" if variable.per else "" for number in members]
        super().__init__(variable, names, self._common_values(len(members)))
        self.addresses, self.unit = list(found), _unit(root, next(iter(found)))

    def _common_values(self, count: int) -> Array:
        least, greatest = np.full(count, np.inf), np.full(count, -np.inf)
        for slot in self._slots:
            np.minimum.at(least, slot.member, slot.own)
            np.maximum.at(greatest, slot.member, slot.own)
        return np.where(least == greatest, least, np.nan)

    def edit(self, edits: Edits, draws: Array) -> None:
        for address, own, member in self._slots:
            if self.absolute:
                edits.values[address] = self.scale[member] * draws[member]
            else:
                before = np.asarray(edits.values.get(address, own))
                edits.values[address] = before * draws[member]


def _slot(variable: RandomVariable, address: Address, own: Any, share: Array) -> _Slot:
    values = np.asarray(own, dtype=float)
    if variable.per == "pile":
        values = np.broadcast_to(values, share.shape + values.shape[1:])
    if len(share) == 1:
        return _Slot(address, values, np.full(values.shape, share[0]))
    if values.shape[:1] != share.shape:
        raise InputError(f"'{variable.label}' does not hold one value per {variable.per}", "per")
    member = share.reshape(-1, *[1] * (values.ndim - 1))
    return _Slot(address, values, np.broadcast_to(member, values.shape))


def _numbers(variable: RandomVariable, root: Mapping[str, Any], address: Address) -> Array:
    """Which layer, or which piles or elements in input order, an address holds values for."""
    if variable.per is None:
        return np.zeros(1, int)
    if variable.per == "layer" and address[:3] == LAYERS:
        return np.array([address[3]])
    if len(address) == 4 and address[:2] in (("model", "components"), ("model", "elements")):
        counts = [_count(holder, variable.per) for holder in value_at(root, address[:2])]
        if count := counts[int(address[2])]:
            return sum(counts[: int(address[2])]) + np.arange(count)
    raise InputError(
        f"got '{variable.per}', but '{variable.label}' has no value per {variable.per}; "
        "remove it, or scale a part, as in parts.shaft.limit",
        "per",
    )


def _count(holder: Any, per: str) -> int:
    if per == "pile" and isinstance(holder, Piles):
        return len(holder.at)
    return len(holder) if per == "element" and isinstance(holder, Element) else 0


class DepthBinding(Binding):
    """A field in depth on a property of the layers."""

    def __init__(
        self, variable: RandomVariable, found: Mapping[Address, Any], sublayers: Sublayers
    ) -> None:
        varied = np.flatnonzero(np.isin(sublayers.parent, [address[3] for address in found]))
        points = np.isin(sublayers.sublayer_of, varied)
        self._matrix = sublayers.field(variable.lengths[1])[points]
        self._member = np.searchsorted(varied, sublayers.sublayer_of[points])
        names = [f"at {depth:.4g} m" for depth in sublayers.depths[varied]]
        super().__init__(variable, names, np.full(len(varied), np.nan))
        self.size, self.unit = self._matrix.shape[1], unit_of(str(next(iter(found))[-1]))
        self._slots = [
            ((*LAYERS, int(sublayer), *address[4:]), member)
            for address in found
            for member, sublayer in enumerate(varied)
            if sublayers.parent[sublayer] == address[3]
        ]
        self.addresses = list(found)

    def draws(self, scores: Array | None) -> Array:
        if scores is None:
            return super().draws(None)
        # Values are averaged, not scores: a skewed transform of a mean score has too low a mean.
        values = self._transform(self._sign[0] * (self._matrix @ scores))
        return np.asarray(np.bincount(self._member, values) / np.bincount(self._member))

    def edit(self, edits: Edits, draws: Array) -> None:
        if self.absolute:
            edits.values |= dict.fromkeys(self.addresses, self.scale[0])
        for address, member in self._slots:
            edits.sublayer_factors.append((address, draws[member]))
            if gradient := _GRADIENTS.get(str(address[-1])):
                edits.sublayer_factors.append(((*address[:-1], gradient), draws[member]))


def _unit(root: Mapping[str, Any], address: Address) -> str:
    named = max(place for place, key in enumerate(address) if isinstance(key, str))
    owner = type(value_at(root, address[:named]))
    # A user's own class may use the same word for something else.
    built_in = owner.__module__.startswith("pilefem.")
    return unit_of(str(address[named]), owner.__name__) if built_in else ""
