"""Randolph's estimates for a model's pile, pile group or piled raft."""

import numpy as np
from scipy.spatial.distance import pdist

from pilefem._core.errors import InputError, warn
from pilefem._core.memory import require_memory
from pilefem._core.quantity import Quantity
from pilefem._core.spec import NonNegative
from pilefem.formulas.randolph import (
    influence_radius,
    piled_raft_stiffness,
    single_pile_stiffness,
)
from pilefem.formulas.rectangle import layered_settlement
from pilefem.formulas.slices import mean_soil
from pilefem.model.model import Model
from pilefem.results.chart import Chart
from pilefem.results.result import Result
from pilefem.results.table import Table
from pilefem.solvers.base import Solver
from pilefem.solvers.formulas.foundation import Foundation, foundation_in

_CHARACTERISTIC = 0.37  # of each side, from the centre: flexible and rigid rafts settle alike here


class RandolphMethod(Solver[Result]):
    """`interaction` is α between piles and raft; by default 1 − ln(r_c/r)/ln(r_m/r)."""

    interaction: NonNegative | None = None

    def _solve(self, model: Model) -> Result:
        foundation = foundation_in(model)
        load, radius = foundation.vertical_load(point_loads=True), foundation.diameter / 2
        single, reach = _single_pile(foundation)
        stiffness = {"single_pile": single, "pile_group": single * _group(foundation, reach)}
        summary: dict[str, object] = {"pile_load_share": 1.0}
        whole = stiffness["pile_group"]
        if foundation.raft is not None and foundation.raft.contact:
            size = foundation.rectangle()[1]
            place = (*size, np.zeros(()), *(_CHARACTERISTIC * size))
            stiffness["raft"] = size.prod() / float(layered_settlement(foundation.ground, *place))
            served = np.sqrt(size.prod() / len(foundation.at) / np.pi)
            factor = (
                float(_felt(served, radius, reach))
                if self.interaction is None
                else self.interaction
            )
            whole, share = map(float, piled_raft_stiffness(whole, stiffness["raft"], factor))
            stiffness["piled_raft"] = whole
            summary = {"pile_load_share": share, "interaction": factor}
        table = {
            "foundation": Quantity(np.array([name.replace("_", " ") for name in stiffness])),
            "stiffness": Quantity(np.array(list(stiffness.values())), "kN/m"),
        }
        return Result(
            analysis="randolph",
            summary={"settlement": {"mean": load / whole}, **summary, "stiffness": stiffness},
            units={"settlement": "m", "stiffness": "kN/m"},
            tables={"stiffness": Table(table)},
            charts=(
                Chart("Vertical stiffness", "stiffness", "foundation", ("stiffness",), "bars"),
            ),
            choices={"method": "Randolph and Wroth; Randolph", "loads": "summed at the centre"},
        )


def _single_pile(pile: Foundation) -> tuple[float, float]:
    """Its stiffness and its radius of influence."""
    ground, length = pile.ground, np.array(pile.length)
    if length >= ground.interfaces[-1] - 1e-9:
        raise InputError("the tips stand on rigid rock; make that a stiff layer", "ground.base")
    deeper = ground.interfaces[1:]
    if ((deeper > length + 1e-6) & (deeper < 2.5 * length)).any():
        warn("Randolph and Wroth's pile takes no account of layers or rock below that at its tip")
    mean, beside, below = mean_soil(ground, length), *map(ground.soil_at, (length - 1e-6, length))
    poisson = np.minimum(mean.poisson, 0.5)
    homogeneity = mean.shear_modulus / beside.shear_modulus
    stiffness = single_pile_stiffness(
        **pile.pile(),
        soil_young=2 * beside.shear_modulus * (1 + poisson),
        soil_poisson=poisson,
        homogeneity=homogeneity.round(5),
        base_young=2 * below.shear_modulus * (1 + poisson),
    )
    softness = beside.shear_modulus / below.shear_modulus
    return float(stiffness), float(influence_radius(length, poisson, homogeneity, softness))


def _group(piles: Foundation, reach: float) -> float:
    """The group's stiffness over one pile's, from the mean settlement under equal loads."""
    count = len(piles.at)
    require_memory(16.0 * count**2, "the interaction of these piles", 'use the "static" analysis')
    return count**2 / (count + 2 * _felt(pdist(piles.at), piles.diameter / 2, reach).sum())


def _felt(distance: np.ndarray, radius: float, reach: float) -> np.ndarray:
    """The ground's settlement at a distance from a pile, over the pile's own."""
    return np.clip(np.log(reach / distance) / np.log(reach / radius), 0, 1)
