"""Every built-in element, law and Green's function passes the checks offered to users."""

import importlib
import pkgutil

import numpy as np
import pytest

import pilefem as pf
from pilefem.elements.basement import ExcavatedMass, ExcavatedSoil, WallBoundary
from pilefem.elements.boundary import FarField, PatchBoundary, ShaftBoundary, TipBoundary
from pilefem.elements.fitted_foundation import FittedFoundation
from pilefem.elements.ground_springs import RaftSpring
from pilefem.elements.membrane import RaftMembrane
from pilefem.elements.pile_rows import AxialSprings, PileRows

TOP, BOTTOM, MIDDLE, BELOW, AT_BOTTOM, CENTROID = range(6)
NODES = np.array([[0, 0, 0], [1, 2, -4], [0.5, 1, -2], [0, 0, -3], [1, 2, -4], [5 / 3, 2 / 3, 0]])
NODES = np.vstack([NODES, [[3, 0.2, 0], [2, 1.8, 0], [0.2, 1.5, 0], [3, 0.2, -3]]])
TRIANGLE, QUAD = [[0, 6, 7]], [[0, 6, 7, 8]]
SHAFT, TIP = [[TOP, BOTTOM, MIDDLE]], [[BOTTOM, AT_BOTTOM]]
PIT, PLAIN = (NODES[QUAD, :2], np.array([[0, 3.0]])), np.tile(np.eye(6), (3, 1, 1))

LAWS = [
    pf.ElasticPlastic(1e4, 50, negative_limit=20, hardening=0.05),
    pf.ElasticPlastic(1e4, 50, negative_limit=0),
    pf.Hyperbolic(1e4, 50, negative_limit=20),
    pf.Takeda(1e4, 50, hardening=0.05),
    pf.Takeda(1e4, 50, cracking_force=15, uncracked_stiffness=3e4),
]


def sample(element, **options):
    return pytest.param(element, options, id=type(element).__name__)


def all_round(spring):
    return spring.in_all_directions(*np.array([[3e3], [500.0], [800.0]]))


ELEMENTS = [
    sample(pf.PileBar([[TOP, BELOW]], 25e6, 0.8, 2.0)),
    sample(pf.Beam([[TOP, BOTTOM], [TOP, BELOW]], 25e6, 0.8, 0.05, 0.2, 0.7, 2.0)),
    *(sample(pf.NonlinearBeam([[TOP, BOTTOM]], law, 1e6, 1e4, 2.0)) for law in LAWS),
    sample(pf.NonlinearBeam([[TOP, BELOW]], LAWS[3], 1e6, plane="xz")),
    *(sample(pf.Spring(TIP, law)) for law in LAWS),
    sample(pf.Spring([[TOP]], 1e4, "ry"), grounded=True),
    sample(pf.Dashpot(TIP, 10.0)),
    sample(pf.PointMass([[TOP]], 5.0, [1, 2, 3])),
    *(
        sample(kind(cell, thickness, 25e6, 0.2, 2.5))
        for kind in (pf.RaftPlate, RaftMembrane)
        for cell in (TRIANGLE, QUAD)
        for thickness in (0.01, 2.0)
    ),
    sample(pf.ShaftSpring(SHAFT, 1.0, 4e3)),
    # The ground node holds the shaft's mean motion, and the beam beside it holds its bending.
    sample(all_round(pf.ShaftSpring(SHAFT, 1.0, 4e3)), mechanisms=5),
    sample(pf.TipSpring(TIP, 1.0, 4e3, bore=0.5)),
    sample(all_round(pf.TipSpring(TIP, 1.0, 4e3))),
    sample(RaftSpring([[0, 6, 7, CENTROID]], 4e3)),
    sample(AxialSprings([[TOP, BELOW]], LAWS[1])),
    sample(PileRows([[TOP, BELOW]], LAWS[3], np.ones(1), np.zeros(1, int), 0.005)),
    sample(pf.SpringDashpotMass(TIP, 1e4, 100, 2)),
    sample(
        FittedFoundation([[TOP] * 3], PLAIN, np.ones((2, 4)), np.eye(6)[:2]),
        grounded=True,
    ),
    # Boundary elements have no stiffness of their own: the ground's flexibility supplies it.
    sample(ExcavatedSoil(TOP, *PIT, vertical=False)),
    sample(ShaftBoundary([[TOP, BOTTOM]], 1.0), mechanisms=6),
    sample(TipBoundary([[BOTTOM]], 1.0)),
    sample(PatchBoundary(QUAD), mechanisms=6),
    sample(WallBoundary([[BELOW, 9, 6, TOP]]), mechanisms=6),
    sample(FarField(pf.TipSpring(TIP, 1.0, 4e3), TipBoundary([[BOTTOM]], 1.0), NODES)),
]

SOFT = pf.Layer(thickness=6, shear_wave_velocity=120, velocity_gradient=4, poisson=0.5)
STIFF = pf.Layer(shear_wave_velocity=300, damping=0.02)
GREENS_FUNCTIONS = [
    (pf.Mindlin(2e4, 0.0), 0.0),
    (pf.Mindlin(2e4, 0.5), 0.0),
    (pf.Layered(pf.Ground([SOFT, STIFF])), 0.0),
    (pf.Layered(pf.Ground([STIFF.replace(thickness=12)], base="rock")), 11.0),
]


@pytest.mark.parametrize(("element", "options"), ELEMENTS)
def test_elements(element, options):
    pf.check_element(element, NODES, **options)


def test_excavated_soil_has_only_the_negative_mass_that_it_is_meant_to_have():
    soil = ExcavatedMass(TOP, *PIT, np.array([1.8]), vertical=False)
    with pytest.raises(AssertionError, match=r"check:\n- the mass [^\n]* negative energy$"):
        pf.check_element(soil, NODES)


@pytest.mark.parametrize("law", LAWS)
def test_laws(law):
    pf.check_material(law, 0.03)


@pytest.mark.parametrize(("function", "frequency"), GREENS_FUNCTIONS)
def test_greens_functions(function, frequency):
    pf.check_greens_function(function, frequency)


def descendants(kind):
    found = {child for child in kind.__subclasses__() if child.__module__.startswith("pilefem.")}
    return found.union(*map(descendants, found))


def test_no_built_in_type_lacks_a_sample():
    for module in pkgutil.walk_packages(pf.__path__, "pilefem."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    samples = [each.values[0] for each in ELEMENTS] + LAWS + [each for each, _ in GREENS_FUNCTIONS]
    kinds = descendants(pf.Element) | descendants(pf.Law) | descendants(pf.GreensFunction)
    missing = {
        kind.__name__
        for kind in kinds - {ExcavatedMass, pf.SymbolicElement}
        if not kind.__name__.startswith("_") and not any(isinstance(s, kind) for s in samples)
    }
    assert not missing
