"""Send a job to other processes, with the user's own classes and functions inside it."""

import site
import sys
import sysconfig
import threading
import warnings
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle
from threadpoolctl import threadpool_limits

import pilefem
from pilefem._core.errors import InputError, ModelWarning
from pilefem.solvers.stochastic.job import Batch, Job, Outcome

_loaded: dict[str, Job] = {}
_loading = threading.Lock()


def is_users_module(name: str) -> bool:
    """Whether a module is the user's own code rather than something installed."""
    if name.partition(".")[0] == "pilefem":
        return False
    if name == "__main__" or name not in sys.modules:
        return True
    file = getattr(sys.modules[name], "__dict__", {}).get("__file__")
    return isinstance(file, str) and file.endswith(".py") and not file.startswith(_installed())


@cache
def _installed() -> tuple[str, ...]:
    folders = [sysconfig.get_path(key) for key in ("stdlib", "purelib", "platlib")]
    folders += [*site.getsitepackages(), site.getusersitepackages()]
    return (*folders, *(str(Path(folder).resolve()) for folder in folders))


def pack(job: Job) -> bytes:
    """The job as bytes. The user's modules go by value, as workers may not have their files."""
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [
        module
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType) and is_users_module(name)
        if module.__name__ == name and name not in registered
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(job))
    except Exception as error:
        raise InputError(
            f"the model, the solver or a response cannot be sent to workers ({error}); "
            "keep open files and locks out of them, or set workers = 1"
        ) from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def load(key: str, packed: bytes, version: str) -> None:
    """On a worker: unpack a job once. A few are kept, since studies may share a cluster."""
    with _loading:
        if key in _loaded:
            return
        if version != pilefem.__version__:
            raise InputError(
                f"a worker has pilefem {pilefem.__version__} and this run has {version}; "
                "install the same version everywhere",
                "scheduler",
            )
        job = cloudpickle.loads(packed)
        for old in list(_loaded)[:-3]:
            del _loaded[old]
        _loaded[key] = job
        threadpool_limits(1)
        warnings.simplefilter("ignore", ModelWarning)  # they return with the outcomes


def run_loaded(batch: Batch, key: str, *parcel: Any) -> list[Outcome]:
    """On a worker: run a batch of the job `key`, which `parcel` holds if it may be new here."""
    if parcel:
        load(key, *parcel)
    return _loaded[key].run(batch)
