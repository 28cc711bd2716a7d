"""What a case may get wrong and still run."""

import warnings

import pytest

import pilefem as pf

CASE = """
ground.layers = [{ thickness = 4, young = 2e4 }, { thickness = 4, young = 3e4 }, { young = 4e4 }]
ground_model.type = "load-transfer"
piles = [{ at = [[0, 0]], diameter = 0.8, length = 10, young = 3e7 }]
loads = [{ at = [0, 0], vertical = 100 }]
analysis.type = "static"
"""


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text):
        (tmp_path / "case.toml").write_text(text)
        return pf.read_case("case.toml")

    return read


def test_a_unit_slip_is_named_once_by_file_and_key(read):
    with warnings.catch_warnings(record=True, action="always") as issued:
        case = read(CASE.replace("3e4", "20").replace("4e4", "20"))
    slip = "young = 20 is unusual for ground; the unit is kPa"
    expected = [f"case.toml: ground.layers[{number}]: {slip}" for number in (1, 2)]
    assert [str(each.message) for each in issued] == expected
    assert [each for each in case.solve().warnings if slip in each] == expected


def test_an_ignored_motion_brings_a_warning(read):
    with pytest.warns(pf.ModelWarning, match='motion: the "static" analysis ignores it'):
        read(CASE + "motion.seed = 1")
    shaken = CASE.replace("static", "site-response") + "motion = { seed = 1, duration = 10 }"
    assert not any("ignores" in each for each in read(shaken).warnings)


def test_nonlinear_load_cases_are_said_to_start_from_rest(read):
    limited = CASE.replace("3e7", "3e7, limits.shaft_friction = 50")
    assert not read(limited).warnings
    with pytest.warns(pf.ModelWarning, match=r"\(default, live\) starts from rest"):
        read(limited.replace("100 }", '100 }, { at = [0, 0], vertical = 5, case = "live" }'))


def test_another_name_for_an_analysis_leads_to_ours(read):
    with pytest.raises(pf.InputError, match="did you mean 'earthquake'"):
        read(CASE.replace("static", "Newmark"))


STUDY = """
[analysis]
type = "stochastic"
samples = 8
workers = 1
solver.type = "static"
responses = { force = "piles[0].axial" }
variables = [{ target = "loads[0].vertical", cov = 0.1 }]
"""


def test_paths_may_be_written_as_errors_print_them(read):
    result = read(CASE.replace('analysis.type = "static"', STUDY)).solve()
    assert result.samples["force"] == pytest.approx(result.samples["loads[0].vertical"])
    histogram = result.tables["histograms"]
    assert histogram["force count"].sum() == 8
    assert len(set(histogram["force"])) == len(histogram)


def test_a_target_among_the_rows_of_a_load_table_brings_a_warning(read, tmp_path):
    (tmp_path / "loads.csv").write_text("x,y,vertical\n0,0,1\n0,0,2\n")
    text = CASE.replace("loads = [", 'loads = [{ file = "loads.csv" }, ')
    with pytest.warns(pf.ModelWarning, match="each row of a load table counts"):
        read(text.replace('analysis.type = "static"', STUDY))
