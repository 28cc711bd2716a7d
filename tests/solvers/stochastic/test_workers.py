import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest
import spring_chain
from spring_chain import Settle, assert_same, study, supported
from threadpoolctl import threadpool_info

import pilefem as pf
from pilefem.solvers.stochastic import cluster_pool, local_pool

pytestmark = pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")

# No __main__ guard, one class here and others in a file beside it.
SCRIPT = """
import pilefem as pf
from spring_chain import Settle, study, supported

class Preload(pf.Component):
    force: float
    def build(self, builder):
        builder.add_forces([0], [0, 0, -self.force, 0, 0, 0])

model = supported(force=6.0)
model.add(Preload(force=4.0))
slow = study(Settle(0.02, pause=0.01, log="log"), samples=150, workers=2, checkpoint="c.jsonl")
pf.save_result(slow.solve(model), "resumed.npz")
pf.save_result(study(Settle(0.02), samples=150).solve(model), "alone.npz")
"""


def wait_until(condition, seconds=60):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def solves(log):
    return {int(file.name): file.stat().st_size for file in log.iterdir()}


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def test_a_killed_script_leaves_no_worker_and_resumes_to_the_same_result(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "spring_chain.py").write_text(Path(spring_chain.__file__).read_text())
    (log := tmp_path / "log").mkdir()
    checkpoint, command = tmp_path / "c.jsonl", [sys.executable, "script.py"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as first:
        try:
            wait_until(lambda: checkpoint.exists() and checkpoint.read_text().count("\n") > 30)
            children = psutil.Process(first.pid).children(recursive=True)
        finally:
            first.kill()
    assert len(children) >= 2
    wait_until(lambda: not any(map(alive, children)), 15)
    kept, before = checkpoint.read_text().count("\n") - 1, sum(solves(log).values())
    assert kept < 150
    subprocess.run(command, cwd=tmp_path, check=True, timeout=120)
    assert sum(solves(log).values()) - before == 1 + 150 - kept
    assert_same(pf.load_result(tmp_path / "resumed.npz"), pf.load_result(tmp_path / "alone.npz"))


@dataclass
class DiesOnce:
    marker: str
    parent: int

    def solve(self, model):
        if os.getpid() != self.parent:
            assert {pool["num_threads"] for pool in threadpool_info()} == {1}
            with suppress(FileExistsError):
                Path(self.marker).touch(exist_ok=False)
                os._exit(1)
        return Settle().solve(model)


def test_workers_have_one_thread_and_a_dead_one_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "4")
    solver = DiesOnce(str(tmp_path / "died"), os.getpid())
    assert_same(study(solver, workers=2).solve(supported()), study().solve(supported()))
    assert (tmp_path / "died").exists()


def test_by_default_only_long_studies_start_workers(monkeypatch):
    class Started(Exception):
        pass

    def start(job, workers):
        raise Started(workers)

    monkeypatch.setattr(local_pool, "LocalPool", start)
    monkeypatch.setattr(local_pool.loky, "cpu_count", lambda: 2)
    study(workers=None, samples=5).solve(supported())
    with pytest.raises(Started, match="2"):
        study(Settle(pause=0.1), workers=None, samples=1000).solve(supported())


def test_what_cannot_be_sent_is_explained():
    lock = threading.Lock()
    solver = study(responses=lambda result: lock.locked(), workers=2)
    with pytest.raises(pf.InputError, match="workers = 1"):
        solver.solve(supported())


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    # TCP with explicit hosts, so that Dask neither listens on nor looks for any other address.
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address=None,
    ) as started:
        yield started


def test_a_cluster_gives_the_same_result_by_address(cluster, tmp_path):
    keys = {"sampling": "subset", "samples": 100}
    keys["limit_states"] = [pf.LimitState("settlement.max", above=0.025)]
    remote = study(Settle(log=str(tmp_path)), workers=None, **keys)
    result = remote.replace(scheduler=cluster.scheduler_address).solve(supported())
    assert_same(result, study(**keys).solve(supported()))
    assert len(solves(tmp_path)) == 3
    assert solves(tmp_path)[os.getpid()] == 1


def test_a_cluster_survives_a_killed_worker(cluster, tmp_path):
    import distributed

    with distributed.Client(cluster, set_as_default=False) as client:
        victim = min(client.run(os.getpid).values())
        solver = study(Settle(0.02, 0.02, str(tmp_path)), samples=120, workers=None)

        def kill():
            wait_until(lambda: solves(tmp_path).get(victim, 0) >= 10)
            psutil.Process(victim).kill()

        (killer := threading.Thread(target=kill)).start()
        result = solver.replace(scheduler=client).solve(supported())
        killer.join()
        assert client.status == "running"
    assert 10 <= solves(tmp_path)[victim] < 40
    assert_same(result, study(Settle(0.02), samples=120).solve(supported()))


def test_a_scheduler_that_does_not_answer_is_an_input_error(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster_pool, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(pf.InputError, match="no scheduler answers"):
            study(workers=None, scheduler=address).solve(supported())
