import numpy as np
import pytest
from scipy import stats
from spring_chain import Echo, Settle, Support, study, supported

import pilefem as pf
from pilefem import RandomVariable
from pilefem.solvers.stochastic.fields import SpatialField
from pilefem.solvers.stochastic.inputs import RandomInputs
from pilefem.solvers.stochastic.sampling import scores_of

GROUND = pf.Ground(
    [pf.Layer(thickness=4, young=1e4), pf.Layer(thickness=6, young=2e4), pf.Layer(young=8e4)]
)


def realised(variables, count, model=None, pairs=()):
    inputs = RandomInputs(model or supported(ground=GROUND), Settle(), variables, pairs)
    for scores in scores_of("sobol", 1, count, inputs.size):
        yield inputs.realise(inputs.draws(scores))[0]


def moduli(variable, count=1024):
    return np.array([[x.young for x in m.ground.layers] for m in realised([variable], count)])


def rates(model):
    return model.assemble().elements[0].rate


@pytest.mark.parametrize(
    "keys",
    [
        *({"distribution": name} for name in ("lognormal", "Normal", "uniform", "gamma")),
        *({"distribution": name} for name in ("weibull", "gumbel", "invgamma", "logistic")),
        {"distribution": "beta", "shape": (2, 5)},
        {"distribution": stats.triang(0.2, loc=7)},
        {"distribution": stats.Uniform(a=0, b=1)},
    ],
)
def test_every_distribution_has_the_mean_and_cov_asked_for(keys):
    transform, _ = RandomVariable("x", cov=0.3, **keys).marginal()
    values = transform(stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000))
    assert (values.mean(), values.std()) == pytest.approx((1, 0.3), rel=2e-3)
    assert (np.diff(values) > 0).all()


def test_positive_families_keep_their_own_shape():
    transform, _ = RandomVariable("x", cov=0.5, distribution="gamma").marginal()
    scores = np.array([-6.0, 0.0, 6.0])
    exact = stats.gamma(4, scale=0.25).ppf(stats.norm.cdf(scores))
    assert transform(scores) == pytest.approx(exact, rel=1e-6)


def test_a_scipy_distribution_or_a_mean_replaces_the_value():
    given = RandomVariable("ground.layers[1].young", distribution=stats.uniform(3e4, 1e4))
    values = moduli(given, 256)
    assert stats.kstest(values[:, 1], stats.uniform(3e4, 1e4).cdf).statistic < 0.01
    assert (values[:, [0, 2]] == [1e4, 8e4]).all()
    values = moduli(RandomVariable("ground.layers.young", mean=5e4, cov=0.1), 256)
    assert values.mean(axis=0) == pytest.approx(5e4, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [({}, 1), ({"per": "layer"}, 0), ({"per": "layer", "correlation": 0.5}, 0.5)],
)
def test_layers_are_shared_independent_or_correlated(keys, expected):
    values = moduli(RandomVariable("ground.layers.young", cov=0.3, **keys))
    assert values.mean(axis=0) == pytest.approx([1e4, 2e4, 8e4], rel=0.01)
    assert values.std(axis=0) / values.mean(axis=0) == pytest.approx(0.3, abs=0.01)
    assert np.corrcoef(values.T)[np.triu_indices(3, 1)] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("force", [10.0, -10.0])
def test_correlation_between_variables_is_that_of_the_values(force):
    variables = [
        RandomVariable("elements.0.rate", cov=0.6, name="a"),
        RandomVariable("weight.force", cov=0.6, name="b"),
    ]
    models = realised(variables, 4096, supported(force=force), [("a", "b", -0.5)])
    values = [(model.elements[0].rate, model.components[0].force) for model in models]
    assert np.corrcoef(np.transpose(values))[0, 1] == pytest.approx(-0.5, abs=0.015)


def test_a_field_in_depth_has_its_mean_scatter_and_correlation():
    ground = pf.Ground([pf.Layer(thickness=12, young=1e4, young_gradient=500)], base="rock")
    field = RandomVariable("ground.layers.young", cov=0.4, correlation_length=3)
    depths = np.array([2.2, 5.2, 8.2])
    models = realised([field], 512, supported(ground=ground))
    factors = np.array([m.ground.soil_at(depths).young for m in models]) / (1e4 + 500 * depths)
    assert factors.mean(axis=0) == pytest.approx(1, abs=0.015)
    assert factors.std(axis=0) == pytest.approx(0.4, abs=0.025)
    assert np.corrcoef(np.log(factors.T))[0] == pytest.approx(np.exp([0, -1, -2]), abs=0.04)


def test_a_very_long_field_is_one_shared_factor_also_in_the_half_space():
    field = RandomVariable("ground.layers.young", cov=0.4, correlation_length=1e8, depth=30)
    depths = np.array([1, 7, 20, 500])
    for model in realised([field], 4):
        factors = model.ground.soil_at(depths).young / GROUND.soil_at(depths).young
        assert factors == pytest.approx(factors[0], rel=2e-3)
        assert abs(factors[0] - 1) > 0.01


def test_a_field_in_space_has_exactly_the_stated_correlation():
    points = np.random.default_rng(0).uniform(0, 10, (12, 3)).round(2)
    field = SpatialField(points, 8, 2)
    modes = np.array([field.correlate(unit) for unit in np.eye(field.size)])
    at_points, apart = modes[:, field.entry_at(points)], points[:, None] - points
    exact = np.exp(-np.hypot(apart[..., 0], apart[..., 1]) / 8 - np.abs(apart[..., 2]) / 2)
    assert at_points.T @ at_points == pytest.approx(exact, abs=1e-8)


def test_a_field_reaches_the_springs_of_a_part():
    model = supported([[0, 0, 0], [3, 4, 0], [0, 0, -2]])
    field = RandomVariable("parts.supports.stiffness", cov=0.3, correlation_length=(10, 1))
    values = np.array([rates(sample) for sample in realised([field], 256, model)])
    assert values.mean(axis=0) == pytest.approx(1000, rel=0.01)
    assert np.corrcoef(np.log(values.T))[0] == pytest.approx(np.exp([0, -0.5, -2]), abs=0.04)


def test_springs_follow_their_layer_even_where_a_field_divides_it():
    model = supported([[0, 0, -z] for z in (0.5, 3.5, 4.5, 9, 15)], GROUND)
    variables = [
        RandomVariable("parts.supports.stiffness", cov=0.5, per="layer", name="k"),
        RandomVariable("ground.layers.young", cov=0.2, correlation_length=3),
    ]
    result = study(
        variables=variables, responses={n: f"nodes.{i}" for i, n in enumerate("abcde")}, samples=4
    ).solve(model)
    for name, layer in zip("abcde", (0, 0, 1, 1, 2), strict=True):
        assert result.samples[name] == pytest.approx(0.01 / result.samples[f"k layer {layer}"])


def test_elements_solver_settings_and_functions_can_vary():
    def with_extra_spring(model, rate):
        model.add(Support([0], rate))
        return model

    model = supported([[0, 0, 0], [1, 0, 0]], rate=np.array([1000.0, 500.0]))
    variables = [
        RandomVariable("elements.0.rate", cov=0.2, per="element", name="own"),
        RandomVariable(with_extra_spring, mean=300, cov=0.2),
        RandomVariable("analysis.reach", cov=0.1),
    ]
    samples = study(Settle(reach=5), variables=variables, responses="nodes.0").solve(model).samples
    total = samples["own element 0"] + samples["with_extra_spring"]
    assert samples["nodes.0"] == pytest.approx(10 / total)
    assert samples["analysis.reach"].mean() == pytest.approx(5, rel=0.05)
    assert len(model.elements) == 1
    assert list(model.elements[0].rate) == [1000, 500]


def test_two_factors_on_one_number_multiply():
    variables = [RandomVariable("weight.force", cov=0.2, name=name) for name in "ab"]
    samples = study(variables=variables).solve(supported()).samples
    assert samples["settlement.max"] == pytest.approx(samples["a"] * samples["b"] / 10 / 1000)


def test_impossible_draws_fail_their_sample_and_odd_ones_are_reported():
    normal = RandomVariable("ground.layers.0.young", cov=1.2, mean=1000, distribution="normal")
    with pytest.warns(pf.ModelWarning) as caught:
        solver = study(Echo(), variables=[normal], responses="ground.layers.0.young", samples=80)
        solver = solver.replace(responses={"top": lambda model: model.ground.layers[0].young})
        result = solver.solve(supported(ground=GROUND))
    assert (result.tables["failed_samples"]["ground.layers.0.young"] < 0).all()
    assert all("young" in cause for cause in result.failed_samples.values())
    assert len(result.tables["sample_warnings"]) == (result.samples["top"] < 300).sum() > 1
    assert len(caught) == len(result.warnings) == 2


def test_a_variable_that_changes_nothing_is_pointed_out():
    with pytest.warns(pf.ModelWarning, match="no response varies"):
        variables = [RandomVariable("ground.layers.young", cov=0.3)]
        study(variables=variables, samples=3).solve(supported(ground=GROUND))


@pytest.mark.parametrize(
    ("target", "keys", "message"),
    [
        ("ground.layers.0.yuong", {}, r"variables\[0\].target.*did you mean 'young'"),
        ("gruond.layers", {}, "did you mean 'ground'"),
        ("ground.layers.3.young", {}, "from 0 to 2"),
        ("ground.layers.0", {}, "not a number"),
        ("ground.base", {}, "only numbers"),
        ("ground.layers.0.cohesion", {}, "leaves unset"),
        ("ground.layers.0.damping", {}, "is 0 in the model"),
        ("weight.force", {"per": "layer"}, "no value per layer"),
        ("weight.force", {"correlation_length": 5}, "a field varies"),
        ("weight.force", {"cov": None}, "cov: is missing"),
        ("weight.force", {"cov": -1}, "cov"),
        ("weight.force", {"mean": 0}, "scipy.stats.norm"),
        ("weight.force", {"distribution": "lognromal"}, "did you mean 'lognormal'"),
        ("weight.force", {"distribution": "beta"}, "shape parameters: a, b"),
        ("weight.force", {"distribution": "cauchy"}, "no finite mean"),
        ("weight.force", {"distribution": 3}, "give a name"),
        ("ground.layers.young", {"per": "layer", "correlation": -0.7}, "cannot all"),
        ("ground.layers.young", {"correlation_length": 0.01}, "sublayers"),
        ("parts.suports.stiffness", {}, "did you mean 'supports'"),
        ("parts.supports.stiffness", {"mean": -1}, "must be above 0"),
        ("parts.supports.mass", {}, "parts.NAME.stiffness"),
        ("parts.supports.stiffness", {"per": "pile"}, "has none"),
        (lambda model, value: None, {"mean": 1}, "return the Model"),
    ],
)
def test_bad_variables_are_refused(target, keys, message):
    with pytest.raises(pf.InputError, match=message):
        variable = RandomVariable(target, **{"cov": 0.3, **keys})
        study(variables=[variable]).solve(supported(ground=GROUND))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"solver": Settle}, "an object with solve"),
        ({"variables": []}, "at least one"),
        ({"variables": [RandomVariable("weight.force", cov=0.1)] * 2}, "two are called"),
        ({"samples": 1}, "samples"),
        ({"samples": 10**12}, "samples"),
        ({"workers": 0}, "workers"),
        ({"responses": "setlement.max"}, "did you mean 'settlement'"),
        ({"responses": "nodes"}, "not one real number"),
        ({"correlations": [("rate", "forse", 0.5)]}, "did you mean 'force'"),
        ({"correlations": [("rate", "force", -1)]}, "allow only"),
        ({"limit_states": [pf.LimitState("settlement.mx", above=1)]}, "'settlement.max'"),
        ({"sampling": "subset"}, "exactly one"),
    ],
)
def test_bad_studies_are_refused(keys, message):
    with pytest.raises(pf.InputError, match=message):
        study(**keys).solve(supported([[0, 0, 0], [1, 0, 0]]))


def test_contradictory_correlations_are_refused():
    variables = [RandomVariable(f"ground.layers.{n}.young", cov=0.1, name=str(n)) for n in range(3)]
    pairs = [("0", "1", 0.9), ("1", "2", 0.9), ("0", "2", -0.5)]
    with pytest.raises(pf.InputError, match="contradict"):
        next(realised(variables, 1, pairs=pairs))
