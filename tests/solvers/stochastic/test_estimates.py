import json

import numpy as np
import pytest
from scipy import stats
from spring_chain import Echo, Settle, study, supported

import pilefem as pf
from pilefem.solvers.stochastic import reliability, statistics
from pilefem.solvers.stochastic.sampling import scores_of
from pilefem.solvers.stochastic.subset import subset_simulation

# Settlement = force / rate is lognormal.
EXACT = stats.lognorm(np.sqrt(np.log(1.16 * 1.04)), scale=0.01 * np.sqrt(1.16 / 1.04))


def ratio(model):
    return model.components[0].force / model.elements[0].rate


def quick(**keys):
    return study(Echo(), responses=ratio, **keys).solve(supported())


@pytest.mark.parametrize("sampling", ["monte-carlo", "latin-hypercube", "sobol"])
def test_lognormal_response_matches_its_closed_form(sampling):
    limit = pf.LimitState("ratio", above=EXACT.isf(0.05), name="limit")
    result = quick(samples=2048, sampling=sampling, limit_states=[limit])
    found, chance = result.statistics["ratio"], result.reliability["limit"]
    error = EXACT.std() / np.sqrt(2048)
    assert found["mean"] == pytest.approx(EXACT.mean(), abs=3 * error)
    assert found["cov"] == pytest.approx(EXACT.std() / EXACT.mean(), abs=0.03)
    assert found["quantiles"]["95%"] == pytest.approx(EXACT.ppf(0.95), rel=0.06)
    assert found["lognormal"]["median"] == pytest.approx(EXACT.median(), rel=0.03)
    assert found["at_mean"] == 0.01
    assert chance["probability"] == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 2048))
    assert chance["reliability_index"] == pytest.approx(stats.norm.isf(chance["probability"]))
    assert list(result.sensitivity["input"]) == ["rate", "force"]
    json.dumps(result.summary, allow_nan=False)


def test_stratified_designs_beat_plain_sampling():
    def error(sampling):
        designs = (np.array(list(scores_of(sampling, seed, 128, 2))) for seed in range(20))
        return np.std([np.exp(0.3 * scores.sum(axis=1)).mean() for scores in designs])

    assert max(error("latin-hypercube"), error("sobol")) < error("monte-carlo") / 2.5


def test_latin_hypercube_fills_every_stratum():
    strata = stats.norm.cdf(list(scores_of("latin-hypercube", 1, 50, 4))) * 50 // 1
    assert (np.sort(strata, axis=0) == np.arange(50)[:, None]).all()
    assert len({tuple(column) for column in strata.T}) == 4


def test_intervals_cover_the_truth_about_95_times_in_100():
    truth = {"mean": EXACT.mean(), "cov": EXACT.std() / EXACT.mean(), "90%": EXACT.ppf(0.9)}
    hits = dict.fromkeys(truth, 0)
    for values in EXACT.rvs((400, 1000), random_state=1):
        found = statistics.describe(values)
        for key, exact in truth.items():
            lower, upper = found.get(f"{key}_interval") or found["quantile_intervals"][key]
            hits[key] += lower <= exact <= upper
    assert all(0.91 <= count / 400 <= 0.985 for count in hits.values()), hits


def test_estimators_agree_with_scipy():
    values = EXACT.rvs(200, random_state=2)
    found = statistics.describe(values)
    fit = stats.lognorm(found["lognormal"]["log_std"], scale=found["lognormal"]["median"])
    assert found["lognormal"]["distance"] == pytest.approx(stats.kstest(values, fit.cdf).statistic)
    bracket = stats.quantile_test(values, p=0.9).confidence_interval()
    assert found["quantile_intervals"]["90%"] == list(bracket)
    assert found["quantile_intervals"]["99%"][1] is None
    tied = np.round(values * 300 + np.arange(200) % 3)
    ranks = statistics.rank_correlations(values[:, None], tied[:, None])
    assert ranks.item() == pytest.approx(stats.spearmanr(values, tied).statistic)
    counted = reliability.by_counting(np.arange(200.0) - 7)
    assert counted["probability_interval"] == pytest.approx(stats.binomtest(7, 200).proportion_ci())
    mean, half_width, _ = statistics.running(values, np.array([50]))
    interval = stats.ttest_1samp(values[:50], 0).confidence_interval()
    assert (mean - half_width, mean + half_width) == pytest.approx(interval)


@pytest.mark.parametrize("size", [2, 100])
def test_subset_simulation_finds_one_in_a_hundred_thousand(size):
    def margins(scores, level):
        return stats.norm.isf(1e-5) - scores.sum(axis=1) / np.sqrt(size)

    runs = [
        reliability.by_subsets(subset_simulation(margins, seed, 1000, size), np.zeros(1))
        for seed in range(30)
    ]
    assert 1 / 1.25 < np.mean([run["probability"] for run in runs]) / 1e-5 < 1.25
    intervals = np.array([run["probability_interval"] for run in runs])
    assert ((intervals[:, 0] < 1e-5) & (intervals[:, 1] > 1e-5)).sum() >= 26


def test_subset_study_keeps_conditional_samples_out_of_its_statistics():
    limit = pf.LimitState("ratio", below=EXACT.ppf(1e-4), name="limit")
    result = quick(samples=500, sampling="subset", limit_states=[limit])
    assert 0.25e-4 < result.reliability["limit"]["probability"] < 4e-4
    assert result.statistics == quick(samples=500).statistics
    assert len(result.samples) == result.reliability["limit"]["samples"] > 1500
    assert result.tables["subset_levels"]["threshold"][-1] == limit.below


def test_a_limit_that_is_never_reached_gives_a_bound_and_a_warning():
    for sampling, bound in (("monte-carlo", 0.04), ("subset", 1e-6)):
        with pytest.warns(pf.ModelWarning, match="only a probability below"):
            limits = [pf.LimitState("ratio", below=0)]
            result = quick(samples=100, sampling=sampling, limit_states=limits)
        found = result.reliability["ratio < 0"]
        assert (found["probability"], found["reliability_index"]) == (0, None)
        assert 0 < found["probability_interval"][1] < bound


def test_failed_samples_are_kept_and_count_as_failures():
    limits = [pf.LimitState("settlement.max", above=0.012)]
    whole = study(limit_states=limits).solve(supported())
    partial = study(Settle(reach=0.016), limit_states=limits)
    with pytest.warns(pf.ModelWarning, match="of 40 samples could not be solved"):
        result = partial.solve(supported())
    lost = np.flatnonzero(whole.samples["settlement.max"] > 0.016)
    assert result.failed_samples == dict.fromkeys(lost, "no equilibrium within 0.016 m")
    assert list(result.tables["failed_samples"]["rate"]) == list(whole.samples["rate"][lost])
    assert result.summary["samples"] == 40 == len(result.samples) + len(lost)
    (chance,), (full_chance,) = result.reliability.values(), whole.reliability.values()
    for estimate in (result.summary, result.statistics["settlement.max"], chance):
        assert estimate["failed_samples"] == len(lost) > 0
    assert chance["probability"] == full_chance["probability"]
    expected = chance["probability"] - len(lost) / 40
    assert chance["probability_if_failed_samples_safe"] == pytest.approx(expected)
    with pytest.raises(pf.AnalysisError, match="no equilibrium"):
        partial.rerun(supported(), lost[0])


@pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")
def test_a_study_with_nothing_solved_fails():
    with pytest.raises(pf.AnalysisError, match=r"40 of 40 samples .* no equilibrium"):
        study(Settle(reach=1e-9), responses="settlement.max").solve(supported())
    with pytest.raises(pf.AnalysisError, match="'response' is nan"):
        study(Echo(), responses=lambda model: np.nan).solve(supported())


def test_a_bug_in_user_code_is_not_taken_for_a_failed_sample():
    with pytest.raises(KeyError) as caught:
        study(Echo(), responses=lambda m: {False: 1}[ratio(m) > 0.015]).solve(supported())
    assert "rerun(model" in caught.value.__notes__[0]


@pytest.mark.parametrize("sampling", ["monte-carlo", "latin-hypercube", "sobol", "subset"])
def test_any_sample_can_be_rerun_alone(sampling):
    limits = [pf.LimitState("ratio", above=0.025)]
    solver = study(Echo(), responses=ratio, samples=100, sampling=sampling, limit_states=limits)
    samples = solver.solve(supported()).samples
    for number in (0, 17, len(samples) - 1):
        assert ratio(solver.rerun(supported(), number)) == samples["ratio"][number]
    with pytest.raises(pf.InputError, match="samples run from 0"):
        solver.rerun(supported(), len(samples))


def test_responses_by_path():
    model = supported([[0, 0, 0], [1, 0, 0]], rate=np.array([1000.0, 250.0]))
    assert list(study(samples=2).solve(model).statistics) == ["settlement.max"]
    paths = {"first": "nodes.0", "last": "nodes[-1]", "tilt": "nodes.range", "all": "settlement"}
    result = study(responses=paths, samples=2).solve(model)
    at_mean = {name: found["at_mean"] for name, found in result.statistics.items()}
    assert at_mean == pytest.approx({"first": 0.01, "last": 0.04, "tilt": 0.03, "all.max": 0.04})
    assert result.samples.units["all.max"] == "m"
