import runpy
from pathlib import Path

import numpy as np
import pytest

import pilefem as pf

EXAMPLES = Path(__file__).parents[2] / "examples"
STUDY = runpy.run_path(str(EXAMPLES / "pier_reliability_study.py"))
pytestmark = pytest.mark.filterwarnings("ignore:the shear strain")


@pytest.fixture(scope="module")
def case():
    return pf.read_case(EXAMPLES / "pier_monte_carlo.toml")


@pytest.mark.parametrize("site", STUDY["SITES"].values(), ids=STUDY["SITES"])
def test_reconstructed_grounds_match_table_1(site):
    ground = STUDY["reconstructed"](site)
    layers = ground.layers[:-1]
    thickness = np.array([layer.thickness for layer in layers])
    speed = np.array([layer.shear_wave_velocity for layer in layers])
    blows = np.average([layer.blow_count for layer in layers], weights=thickness)
    found = (4 * (thickness / speed).sum(), blows, thickness.sum(), len(layers))
    assert found == pytest.approx(site[:4], rel=1e-4)


def test_the_preset_gives_each_spring_the_factor_of_its_layer(case):
    class Springs:
        def solve(self, model):
            system = model.assemble(dynamic=True)
            return {each.part: (each, system.points[each.nodes]) for each in system.elements}

    plain = Springs().solve(case.model)
    study = case.analysis.replace(
        solver=Springs(), responses=lambda found: 1.0, limit_states=(), samples=2
    )
    with pytest.warns(pf.ModelWarning, match="no response varies"):
        drawn = {
            name: values[1] for name, values in study.solve(case.model).samples.columns.items()
        }
    varied = study.rerun(case.model, 1)

    def factors(part, stretch):
        laws = [found[part][0].law for found in (varied, plain)]
        count = len(plain[part][0])
        forces = [law.respond(np.full(count, stretch), law.initial_state(count))[0] for law in laws]
        return forces[0] / forces[1]

    layers = case.model.ground.layer_at(-plain["lateral_springs"][1][:, 0, 2])
    for name, stretch in (("k_HE", 1e-9), ("p_HU", 100.0), ("p_HU", -100.0)):
        expected = [drawn[f"{name} layer {layer}"] for layer in layers]
        assert factors("lateral_springs", stretch) == pytest.approx(expected)
    assert factors("axial_springs", 1e-9) == pytest.approx(drawn["K_v"])
    assert factors("axial_springs", -100.0) == pytest.approx(drawn["capacity"])


def test_halving_the_scatter_of_the_springs_narrows_both_responses(case):
    def covs(scatter):
        variables = pf.highway_variables(scatter=scatter)
        result = case.analysis.replace(variables=variables, samples=12, workers=1).solve(case.model)
        assert not result.failed_samples
        return np.array([result.statistics[name]["cov"] for name in ("curvature", "tip_force")])

    full, halved = covs(1.0), covs(0.5)
    assert (halved < 0.8 * full).all()
    assert full[1] < min(full[0], 0.2)


def test_the_motion_can_be_random_and_rows_of_piles_are_pointed_out(case):
    variables = [
        pf.RandomVariable("analysis.motion.acceleration", cov=0.3, name="shaking"),
        pf.RandomVariable("parts.axial_springs.stiffness", cov=0, per="pile"),
    ]
    gentle = pf.Motion(0.05 * np.sin(np.arange(100) / 10), 0.01)
    solver = case.analysis.solver.replace(motion=gentle, site_response=None)
    study = pf.Stochastic(solver, variables, "peaks.deck_relative_displacement", samples=3)
    with pytest.warns(pf.ModelWarning, match="only 3 of 9 piles"):
        samples = study.solve(case.model).samples
    direct = solver.replace(motion=gentle.scaled(samples["shaking factor"][2])).solve(case.model)
    found = samples["peaks.deck_relative_displacement"][2]
    assert found == pytest.approx(direct.peaks["deck_relative_displacement"], rel=1e-9)
    assert abs(samples["shaking factor"][2] - 1) > 0.01
