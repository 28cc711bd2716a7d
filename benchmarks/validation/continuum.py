"""Piles and discs on the default mesh against axisymmetric solid elements, in awkward ground."""

from collections.abc import Iterator
from typing import NamedTuple

import pilefem as pf
from validation.axisymmetric import Body, head_stiffness
from validation.row import Row

SOURCE = "axisymmetric solid elements (MN, m)"
TERMS = {
    "vertical": (2, 2),
    "sway": (0, 0),
    "coupling": (0, 4),
    "rocking": (4, 4),
    "torsion": (5, 5),
}


class Case(NamedTuple):
    ground: pf.Ground
    body: Body
    frequency: float = 0.0


def soil(*layers: tuple[float, float | None], **keys: float) -> pf.Ground:
    """Ground from (young in MPa, thickness) pairs; it rests on rock if the last has a thickness."""
    made = [pf.Layer(young=1e3 * young, thickness=depth, **keys) for young, depth in layers]
    return pf.Ground(made, base="rock" if layers[-1][1] else "half-space")


PILE = Body(1.0, 15.0, 25e6)
CASES = {
    "Stubby pile, L/d = 3": Case(soil((25, None)), Body(2.0, 6.0, 25e6)),
    "Pile with Ep/Es = 100": Case(soil((250, None)), PILE),
    "Pile with a soft layer under its tip": Case(soil((50, 16), (5, 5), (100, None)), PILE),
    "Pile with its tip on a stiff layer": Case(soil((10, 15), (500, None)), PILE),
    "Pile in incompressible soil": Case(soil((25, None), poisson=0.5), PILE),
    "Pile under a stiff crust": Case(soil((100, 1.5), (10, None)), PILE),
    "Pile in Gibson soil": Case(soil((0.3, None), young_gradient=3e3, poisson=0.45), PILE),
    "Disc on a thin layer on rock": Case(soil((25, 1)), Body(10.0)),
    "Disc on a thin incompressible layer": Case(soil((25, 2), poisson=0.5), Body(10.0)),
    "Disc on two layers at 6 Hz": Case(soil((50, 4), (200, None), damping=0.02), Body(10.0), 6.0),
    "Pile in two layers at 12 Hz": Case(soil((25, 6), (100, None), damping=0.05), PILE, 12.0),
}


def model_of(case: Case) -> pf.Model:
    model, (diameter, length, young, poisson, density) = pf.Model(case.ground), case.body
    model.add(pf.Raft(diameter=diameter * (2 if length else 1), rigid=True, contact=not length))
    if length:
        model.add(
            pf.Piles(
                [(0, 0)],
                diameter=diameter,
                length=length,
                young=young,
                poisson=poisson,
                density=density,
            )
        )
    return model


def compare(name: str, fineness: float) -> Iterator[Row]:
    """Stiffness terms of one case in MN and m; under vibration, real and imaginary parts."""
    case = CASES[name]
    solid = head_stiffness(*case, fineness)
    matrix = pf.Impedance([case.frequency]).solve(model_of(case)).matrices[0]
    for term in TERMS if case.body.length else ("vertical", "sway", "rocking", "torsion"):
        ours, reference = complex(matrix[TERMS[term]]) / 1e3, complex(solid[term]) / 1e3
        if case.frequency:
            yield Row(f"{name}: {term}, real part", SOURCE, reference.real, ours.real, 0.03)
            yield Row(f"{name}: {term}, imaginary part", SOURCE, reference.imag, ours.imag, 0.03)
        else:
            yield Row(f"{name}: {term}", SOURCE, reference.real, ours.real, 0.03)


def rows() -> Iterator[Row]:
    for name, case in CASES.items():
        shown = ("vertical", "sway", "rocking")
        found = compare(name, 1.3 if case.frequency else 2.0)
        yield from (row for row in found if any(term in row.quantity for term in shown))
