import numpy as np
import pytest

import pilefem as pf
from pilefem.solvers.stochastic.parts import nearest_pile

pytestmark = pytest.mark.filterwarnings("ignore:load-transfer springs")
SPRINGS = ("parts.shaft_springs.stiffness", "parts.tip_springs.stiffness")


def free_piles(ground_model=None, young=2e4, **keys):
    model = pf.Model(
        pf.Ground([pf.Layer(young=young)]), ground_model=ground_model, mesh=pf.Mesh(pile_segment=2)
    )
    sizes = {"diameter": 0.8, "length": 12, "young": 25e6} | keys
    for x in (0, 5):
        model.add(pf.Piles([(x, 0)], **sizes))
        model.add(pf.PointLoad(at=(x, 0), vertical=500))
    return model


def run(model, variable, responses, samples=3):
    return pf.Stochastic(pf.Static(), [variable], responses, samples=samples).solve(model).samples


def test_scaling_all_of_a_piles_springs_equals_scaling_its_ground():
    variable = pf.RandomVariable(SPRINGS, cov=0.5, per="pile", name="k")
    samples = run(free_piles(pf.LoadTransfer()), variable, ["piles.1.settlement", "piles.1.axial"])
    for factor, settlement in zip(samples["k pile 1"], samples["piles.1.settlement"], strict=True):
        alone = pf.Static().solve(free_piles(pf.LoadTransfer(), young=2e4 * factor))
        assert settlement == pytest.approx(alone.summary["piles"][1]["settlement"], rel=1e-9)
    assert samples["piles.1.axial"] == pytest.approx(500)


def test_each_pile_can_have_its_own_size():
    solver = pf.Stochastic(pf.Static(), [pf.RandomVariable("piles.length", cov=0.1, per="pile")])
    samples = solver.replace(samples=2, responses="settlement.range").solve(free_piles()).samples
    assert samples.units["piles.length pile 1"] == samples.units["settlement.range"] == "m"
    piles = solver.rerun(free_piles(), 1).inputs["components"][::2]
    assert [each["length"] for each in piles] == [
        [samples[f"piles.length pile {number}"][1]] for number in (0, 1)
    ]


def test_a_field_in_depth_without_scatter_changes_nothing():
    field = pf.RandomVariable("ground.layers.young", cov=0, correlation_length=15)
    with pytest.warns(pf.ModelWarning, match="no response varies"):
        samples = run(free_piles(), field, "settlement.max", samples=2)
    plain = pf.Static().solve(free_piles()).summary["settlement"]["max"]
    assert samples["settlement.max"] == pytest.approx(plain, rel=5e-3)


def test_a_load_scales_the_settlement_of_a_linear_model():
    samples = run(
        free_piles(), pf.RandomVariable("loads.vertical", cov=0.3), "piles.settlement.max"
    )
    flexibility = samples["piles.settlement.max"] / samples["loads.vertical"]
    assert flexibility == pytest.approx(flexibility[0])
    assert samples.units["loads.vertical"] == "kN"


@pytest.mark.parametrize(
    ("ground_model", "target"), [(None, "parts.shaft.stiffness"), (pf.NearAndFarField(), SPRINGS)]
)
def test_the_stiffness_of_a_continuum_cannot_be_scaled_in_places(ground_model, target):
    with pytest.raises(pf.InputError, match=r"vary ground\.layers"):
        run(free_piles(ground_model), pf.RandomVariable(target, cov=0.3), "settlement.max")


def test_a_raked_pile_keeps_its_springs_where_it_passes_under_another_head():
    piles = pf.Piles([(0, 0), (3, 1)], diameter=0.5, length=20, young=25e6, rake=[20, 0])
    on_first, on_second = [10 * np.tan(np.radians(20)), 0, -10], [3, 1, -10]
    assert list(nearest_pile(piles.as_arrays(), np.array([on_first, on_second]))) == [0, 1]
