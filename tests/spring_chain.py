"""A user's own element and solver, with answers known in closed form."""

import os
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import pilefem as pf


class Support(pf.Element):
    """Vertical springs to the ground."""

    dofs = ("uz",)
    part = "supports"

    def __init__(self, nodes, rate):
        super().__init__(np.reshape(nodes, (-1, 1)))
        self.rate = rate

    def stiffness(self, points):
        return np.broadcast_to(self.rate, len(self)).reshape(-1, 1, 1)

    def scaled(self, quantity, factor):
        return Support(self.nodes, self.rate * factor)


class Weight(pf.Component):
    """The same force on every raw node."""

    force: float

    def build(self, builder):
        builder.add_forces(np.arange(len(builder.model.nodes)), [0, 0, -self.force, 0, 0, 0])


@dataclass(frozen=True)
class Settle:
    """Settlement of each node. It gives up past `reach`, and notes each solve in a `log` folder."""

    reach: float = np.inf
    pause: float = 0.0
    log: str = ""

    def solve(self, model):
        system = model.assemble()
        time.sleep(self.pause)
        if self.log:
            with (Path(self.log) / str(os.getpid())).open("a") as file:
                file.write(".")
        each = -system.loads["default"][system.unknowns] / system.stiffness.diagonal()
        if each.max() > self.reach:
            raise pf.AnalysisError(f"no equilibrium within {self.reach:g} m")
        summary = {"settlement": {"max": each.max()}, "nodes": each.tolist(), "unknowns": len(each)}
        return pf.Result(analysis="settle", summary=summary, units={"settlement": "m"})


class Echo:
    """Returns the model, so that responses can be plain functions of the inputs."""

    def solve(self, model):
        return model


def supported(points=((0, 0, 0),), ground=None, rate=1000.0, force=10.0):
    model = pf.Model(ground)
    model.add(Support(model.add_nodes(points), rate))
    model.add(Weight(force=force))
    return model


def study(solver=None, **keys):
    variables = [
        pf.RandomVariable("elements.0.rate", cov=0.4, name="rate"),
        pf.RandomVariable("weight.force", cov=0.2, name="force"),
    ]
    keys = {"variables": variables, "samples": 40, "seed": 3, "workers": 1, **keys}
    return pf.Stochastic(solver or Settle(), **keys)


def assert_same(first, second):
    assert first.summary == second.summary
    assert first.failed_samples == second.failed_samples
    for name, column in first.samples.columns.items():
        np.testing.assert_array_equal(column, second.samples[name])
