import shutil
from pathlib import Path

import numpy as np
import pytest

import pilefem as pf

EXAMPLES = Path(__file__).parents[2] / "examples"
QUAKE = '[motion]\nfile = "pulse.txt"\nunits = "m/s2"\n'


@pytest.fixture
def case(tmp_path):
    """The example's model, with other tables after it."""
    shutil.copy(EXAMPLES / "pier_boring_log.csv", tmp_path)
    time = 0.01 * np.arange(200)
    np.savetxt(tmp_path / "pulse.txt", np.column_stack([time, np.sin(8 * time) * np.hanning(200)]))
    model = (EXAMPLES / "pier_earthquake.toml").read_text(encoding="utf-8").split("[motion]")[0]

    def read(tail):
        (tmp_path / "case.toml").write_text(model + tail, encoding="utf-8")
        return pf.read_case(tmp_path / "case.toml")

    return read


def test_the_modal_period_is_that_of_a_free_vibration(case):
    period = case('[analysis]\ntype = "modal"\nmodes = 2').solve().periods[0]
    swing = case(
        '[[loads]]\nnode = "deck"\nhorizontal = [10.0, 0.0]\ncase = "tap"\n'
        '[analysis]\ntype = "earthquake"\ntime_step = 0.005\nduration = 8.0\n'
        'loads = [{ case = "tap", times = [0.0, 0.2, 0.4], factors = [0.0, 1.0, 0.0] }]'
    ).solve()
    sway = swing.history("deck", "relative_displacement")[100:, 0]
    crossings = np.flatnonzero(np.diff(np.sign(sway)))
    assert 2 * 0.005 * np.diff(crossings).mean() == pytest.approx(period, rel=0.003)


def test_equal_motions_at_two_depths_are_a_uniform_one(case):
    analysis = '[analysis]\ntype = "earthquake"\ndamping = 0.02'
    by_depth = "".join(f"{QUAKE.replace('[motion]', '[[motion]]')}depth = {z}\n" for z in (0, 9))
    assert case(by_depth + analysis).solve().peaks == pytest.approx(
        case(QUAKE + analysis).solve().peaks
    )


def test_a_pushover_case(case):
    result = case('[analysis]\ntype = "pushover"\ndisplacement = 0.01\nsteps = 2')
    with pytest.warns(pf.ModelWarning, match="has not yielded"):
        curve = result.solve().curve
    mass = 600 + 2.5 * (11 * 7.5 + 8.4**2 * 2.2)
    assert curve["force"] == pytest.approx(9.80665 * mass * curve["seismic_coefficient"])
    assert curve["displacement"] == pytest.approx([0, 0.005, 0.01])


@pytest.mark.parametrize(
    ("tail", "words"),
    [
        ('[analysis]\ntype = "earthquake"', "motion: is missing"),
        (QUAKE + '[analysis]\ntype = "earthquake"\ndamping = { pier = 2 }', "damping.pier: got 2"),
        (QUAKE + 'depth = 3\n[analysis]\ntype = "earthquake"', "site_response"),
        (QUAKE + '[analysis]\ntype = "earthquake"\ndirection = "y"', "x–z plane"),
        ('[analysis]\ntype = "pushover"', "displacement: is missing"),
    ],
)
def test_bad_cases(case, tail, words):
    with pytest.raises(pf.InputError, match=words):
        case(tail).solve()
