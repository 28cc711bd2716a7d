"""Files of version 1, which every later release must open. Never edit the samples."""

import json
from pathlib import Path

import pytest

import pilefem as pf
from pilefem.io.case.draft import readers
from pilefem.io.summary import write_summary

SAMPLES = Path(__file__).parent / "samples"
pytestmark = pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")


def key_paths(value, above=""):
    if isinstance(value, list):
        return {path for item in value for path in key_paths(item, above)}
    if not isinstance(value, dict):
        return {above}
    return {path for key, item in value.items() for path in key_paths(item, f"{above}/{key}")}


@pytest.mark.parametrize("analysis", readers("ANALYSES", ["all of them"]))
def test_a_case_of_each_analysis_still_reads(analysis):
    case = pf.read_case(SAMPLES / "cases" / f"{analysis}.toml")
    assert case.model.title and case.model.ground.layers


@pytest.mark.parametrize("analysis", ["static", "impedance", "earthquake", "stochastic"])
def test_a_summary_keeps_its_keys_and_units(analysis, tmp_path):
    result = pf.read_case(SAMPLES / "cases" / f"{analysis}.toml").solve()
    write_summary(result, tmp_path / "summary.json")
    now = json.loads((tmp_path / "summary.json").read_text())
    then = json.loads((SAMPLES / "summaries" / f"{analysis}.json").read_text())
    del then["choices"]  # they describe the methods, which may improve
    assert key_paths(then) - key_paths(now) == set()
    assert then["units"].items() <= now["units"].items()


def test_a_saved_static_result_still_gives_the_ground_settlement():
    result = pf.load_result(SAMPLES / "static_version_1.npz")
    assert type(result) is pf.StaticResult
    assert result.piles["axial"].sum() == pytest.approx(result.pile_load_share * 5400)
    # Far from the 5400 kN, the half-space (E = 20 MPa, ν = 0.3) settles as Boussinesq says.
    far = 5400 * (1 - 0.3**2) / (3.14159 * 20e3 * 300)
    under, away = result.ground_settlement([[0, 0], [300, 0]])
    assert away == pytest.approx(far, rel=0.01)
    assert under == pytest.approx(result.settlement.max(), rel=0.03)
