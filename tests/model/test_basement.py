import numpy as np
import pytest

import pilefem as pf
from pilefem.model.excavation import ExcavatedFlexibility
from pilefem.model.inner_soil import inner_stiffness

GROUND = pf.Ground([pf.Layer(young=40e3)])
COARSE = pf.Mesh(refinement=0.4)
BOX = [(0, -5), (10, -5), (10, 5), (0, 5)]
UNREACHED = pf.Limits(wall_friction=4e3, base_friction=4e3, lift_off=False)
ONE_STEP = pf.NonlinearStatic([pf.Stage(steps=1)])


def model_of(*components, ground=GROUND):
    return pf.Model(ground, mesh=COARSE).replace(components=components)


def composite(at, limits=UNREACHED, rigid=True):
    return model_of(
        pf.Raft(size=(20, 10), rigid=rigid, thickness=2, young=25e6, contact=False),
        pf.Basement(outline=BOX, depth=4, limits=limits),
        pf.Piles([(-7, -3), (-7, 2), (5, 1)], diameter=1, length=8, young=25e6),
        pf.PointLoad(at, horizontal=(600, 800)),
    )


@pytest.mark.parametrize(
    "shape", [{"size": (3, 30)}, {"outline": [(0, 0), (31, 2), (24, 19), (12, 11), (3, 22)]}]
)
def test_removing_the_soil_softens_the_ground_and_keeps_it_positive_definite(shape):
    ground = pf.Ground([pf.Layer(young=40e3, poisson=0.5)])
    system = model_of(pf.Basement(depth=9, **shape), ground=ground).assemble()
    added = ExcavatedFlexibility(system).matrix - system.boundary.flexibility().matrix
    values = np.linalg.eigvalsh(added)
    assert values[0] > -1e-10 * values[-1] < 0


def test_the_inner_soil_stores_the_exact_energy_of_uniform_shear():
    system = model_of(pf.Basement(outline=[(0, 0), (9, 0), (7, 6), (0, 8)], depth=4)).assemble()
    panels = system.boundary.elements
    centres = np.concatenate([each.centres(system.points[each.nodes]) for each in panels])
    sheared = (centres * [1, -1, 0]).ravel()
    energy = sheared @ inner_stiffness(panels, centres, system.points, GROUND) @ sheared
    assert energy == pytest.approx(4 * 40e3 / 2.6 * 55 * 4, rel=1e-6)


@pytest.mark.parametrize("moving", [False, True])
def test_a_bonded_basement_is_the_same_with_and_without_the_inner_soil(moving):
    extra = [pf.NeighbourLoad(50, outline=[(15, 0), (25, 0), (25, 9)])] * moving
    bonded, limited = (
        model.replace(components=(*model.components, *extra))
        for model in (composite((0, 0), None), composite((0, 0)))
    )
    linear, excavated = pf.Static().solve(bonded), ONE_STEP.solve(limited)
    assert excavated.displacement == pytest.approx(linear.displacement, abs=1e-9)
    assert excavated.ground_settlement([(12, 3)]) == pytest.approx(
        linear.ground_settlement([(12, 3)])
    )


@pytest.mark.parametrize("rigid", [True, False])
def test_the_split_adds_up_and_the_eccentricity_is_the_loads_lever(rigid):
    summary = ONE_STEP.solve(composite((-4, 0), rigid=rigid)).summary
    assert sum(summary["horizontal_split"].values()) == pytest.approx(1000)
    x, y = summary["centre_of_rigidity"]
    assert summary["eccentricity"] == pytest.approx(abs(0.8 * (-4 - x) + 0.6 * y))


def test_a_load_through_the_centre_of_rigidity_causes_no_twist():
    off_centre = ONE_STEP.solve(composite((-4, 0))).summary
    centred = ONE_STEP.solve(composite(off_centre["centre_of_rigidity"])).summary
    assert abs(centred["twist"]) < 1e-6 * abs(off_centre["twist"])


def test_a_basement_fails_at_the_sum_of_its_limits():
    limits = pf.Limits(wall_friction=20, bearing=300)
    model = model_of(pf.Basement(outline=BOX, depth=4, limits=limits), pf.Pressure(1))
    curve = pf.NonlinearStatic([pf.Stage(displacement=1, steps=2)]).solve(model).curve
    assert curve["vertical_load"][-1] == pytest.approx(20 * 160 + 300 * 100, rel=1e-3)


@pytest.mark.parametrize(
    ("components", "message"),
    [
        ([pf.Basement(outline=BOX, depth=6)], "rigid rock begins at 5 m"),
        ([pf.Basement(outline=BOX, depth=2)] * 2, "there are two"),
        (
            [pf.Basement(outline=np.add(BOX, 9), depth=2), pf.Raft(size=(2, 2), rigid=True)],
            "does not reach the raft",
        ),
    ],
)
def test_impossible_basements_are_refused(components, message):
    on_rock = pf.Ground([pf.Layer(young=40e3, thickness=5)], base="rock")
    with pytest.raises(pf.InputError, match=message):
        model_of(*components, ground=on_rock).assemble()
