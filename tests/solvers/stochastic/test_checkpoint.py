import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from spring_chain import Echo, Settle, assert_same, study, supported

import pilefem as pf
from pilefem.solvers.stochastic.checkpoint import Checkpoint, signature
from pilefem.solvers.stochastic.fingerprint import fingerprint

pytestmark = pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")


@pytest.fixture
def counted(tmp_path):
    """A study with a checkpoint, and a function that tells the samples solved since last asked."""
    (log := tmp_path / "log").mkdir()

    def solved():
        (file,) = log.iterdir()
        count = file.stat().st_size - 1  # less the run with mean inputs
        file.unlink()
        return count

    return study(Settle(reach=0.02, log=str(log)), checkpoint=tmp_path / "out/c.jsonl"), solved


def test_only_missing_and_damaged_samples_are_solved_again(counted):
    solver, solved = counted
    whole = solver.solve(supported())
    assert solved() == 40
    assert whole.failed_samples
    lines = solver.checkpoint.read_bytes().splitlines(keepends=True)
    lines[5] = lines[5].replace(b"[0.0", b"[0.1")
    solver.checkpoint.write_bytes(b"".join(lines[:31]) + lines[31][:20])
    assert_same(solver.solve(supported()), whole)
    assert solved() == 11
    assert_same(solver.solve(supported()), whole)
    assert solved() == 0


@pytest.mark.parametrize("sampling", ["monte-carlo", "sobol"])
def test_a_study_can_grow(counted, sampling):
    solver, solved = counted
    solver = solver.replace(sampling=sampling)
    solver.solve(supported())
    solved()
    grown = solver.replace(samples=55).solve(supported())
    assert solved() == 15
    assert_same(grown, solver.replace(samples=55, checkpoint=None).solve(supported()))


def test_subset_simulation_resumes_in_the_middle_of_a_chain(counted):
    solver, solved = counted
    limits = [pf.LimitState("settlement.max", below=0.004)]
    solver = solver.replace(sampling="subset", samples=100, limit_states=limits)
    whole, total = solver.solve(supported()), solved()
    lines = solver.checkpoint.read_bytes().splitlines(keepends=True)
    solver.checkpoint.write_bytes(b"".join(lines[:126]))
    assert_same(solver.solve(supported()), whole)
    assert solved() == total - 125 > 0


@pytest.mark.parametrize(
    ("keys", "model"),
    [
        ({"seed": 4}, {}),
        ({"sampling": "sobol"}, {}),
        ({"solver": Settle(reach=1)}, {}),
        ({"responses": {"settlement.max": "nodes.0"}}, {}),
        ({"variables": [pf.RandomVariable("weight.force", cov=0.3)]}, {}),
        ({}, {"rate": 2000.0, "force": 20.0}),
        ({}, {"points": [[1, 0, 0]]}),
    ],
)
def test_the_checkpoint_of_another_case_is_refused_and_left_alone(tmp_path, keys, model):
    path = tmp_path / "c.jsonl"
    study(samples=3, checkpoint=path).solve(supported())
    before = path.read_bytes()
    with pytest.raises(pf.InputError, match=r"c\.jsonl: is the checkpoint of a different case"):
        study(samples=3, checkpoint=path, **keys).solve(supported(**model))
    assert path.read_bytes() == before


def test_a_change_that_only_the_results_show_is_refused_too(tmp_path):
    data = str(tmp_path / "factor.txt")
    solver = study(
        Echo(),
        responses=lambda model: float(Path(data).read_text()) * model.elements[0].rate,
        checkpoint=tmp_path / "c.jsonl",
    )
    Path(data).write_text("1")
    solver.solve(supported())
    Path(data).write_text("2")
    with pytest.raises(pf.InputError, match="different case"):
        solver.solve(supported())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"my notes", "not a pilefem checkpoint"),
        (b"\x80\x04\x95\n", "not a pilefem checkpoint"),
        (b'{"format": "pilefem checkpoint", "version": 2}\n', "version 2"),
    ],
)
def test_other_files_are_never_overwritten(tmp_path, content, message):
    (path := tmp_path / "c.jsonl").write_bytes(content)
    with pytest.raises(pf.InputError, match=message):
        study(checkpoint=path).solve(supported())
    assert path.read_bytes() == content


@pytest.mark.parametrize("content", [b"", b'{"form', b'{"format": "pilefem checkpoint", "vers'])
def test_a_header_that_was_cut_short_starts_afresh(tmp_path, content):
    (path := tmp_path / "c.jsonl").write_bytes(content)
    study(samples=3, checkpoint=path).solve(supported())
    assert len([json.loads(line) for line in path.read_text().splitlines()]) == 4


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
def test_a_full_disk_loses_nothing(tmp_path):
    import resource

    solver = study(checkpoint=tmp_path / "c.jsonl")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(pf.AnalysisError, match="make room and run again"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, limits[1]))
        try:
            solver.solve(supported())
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert solver.checkpoint.stat().st_size == 1500
    assert_same(solver.solve(supported()), study().solve(supported()))


def test_version_1_can_still_be_read(tmp_path):
    path = shutil.copy(Path(__file__).with_name("checkpoint_v1.jsonl"), tmp_path)
    stored = Checkpoint(Path(path), "0123abcd")
    stored.begin(["settlement.max", "share"], [0.01, 0.5])
    signed = signature(np.array([0.5, -1.25]))
    assert stored.take(0, signed) == (0, (0.0125, 0.625), "", "")
    assert stored.take(2, signed) == (2, (), "no equilibrium", "")
    assert stored.take(1, signed + 1) is None


USER_CODE = """
import pilefem as pf
LIMIT = {limit}
def helper(x):
    return x in {{"a", "b", "c"}} or x * {factor}
class Own(pf.Element):
    slope = {slope}
    def stiffness(self, points):
        return helper(LIMIT)
class Part(pf.Component):
    size: float = 1.0
case = (Own([[0]]), Part(), pf.Motion([0.0, {peak}, 0.0], 0.01), scipy.stats.gamma({shape}))
"""
USUAL = {"limit": 1, "factor": 2, "slope": 3, "peak": 4, "shape": 5}


def fingerprint_of(**changes):
    namespace = {"__name__": "not_installed", "scipy": sys.modules["scipy"]}
    exec(USER_CODE.format(**USUAL | changes), namespace)
    return fingerprint(namespace["case"])


def test_the_fingerprint_covers_motions_distributions_and_the_users_code():
    usual = fingerprint_of()
    stats.norm.rvs()  # moves the global generator that SciPy's distributions refer to
    assert fingerprint_of() == usual
    assert len({usual, *(fingerprint_of(**{key: 9}) for key in USUAL)}) == 1 + len(USUAL)
