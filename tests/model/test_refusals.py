"""Bad models are refused by name, and doubtful ones get a warning."""

import pytest
from foundations import cap, model_of, piles, solve

import pilefem as pf

LOAD = pf.PointLoad((0, 0), vertical=100)
ROCK = pf.Ground([pf.Layer(thickness=10, young=2e4)], base="rock")
SLAB = pf.Raft(size=(6, 6), thickness=1, young=3e7, contact=False)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: piles(diamter=1), "diamter: unknown key; did you mean 'diameter'"),
        (lambda: piles(length=-3), "length: got -3; it must be greater than 0"),
        (lambda: piles([(0, 0), (5, 0)], length=[9, float("inf")]), "length: got inf"),
        (lambda: piles(length=[9, 8]), "length: has 2 values; give one, or 1"),
        (lambda: piles(wall_thickness=12), "wall_thickness: got 12, more than the radius"),
        (lambda: piles(tip="open"), "give a wall_thickness"),
        (lambda: piles(rake=75), "rake: got 75"),
        (lambda: pf.grid((1000, 1000), 3), "1,000,000 piles"),
        (lambda: pf.Raft(size=(5, 5)), "thickness: is missing"),
        (lambda: pf.Raft(outline=[(0, 0), (4, 4), (4, 0), (0, 4)], rigid=True), "crosses"),
        (lambda: solve(piles([(0, 0), (0.9, 0)]), LOAD), r"pile 0 .* and pile 1 .* overlap"),
        (lambda: solve(piles([(0, 0), (3, 0)], rake=[20, 0]), LOAD), "overlap"),
        (
            lambda: solve(cap(4), piles([(0, 0), (3, 0)]), LOAD),
            r"pile at \(3, 0\) lies 1 m outside",
        ),
        (lambda: solve(piles(), pf.PointLoad((2, 0), vertical=1)), "on no raft or pile head"),
        (lambda: solve(piles(), pf.Pressure(5)), "needs a raft"),
        (lambda: solve(piles()), "add a load"),
        (lambda: solve(piles(), LOAD, ground=ROCK), "below the rock"),
        (lambda: solve(piles(), LOAD, ground=None), "ground: is missing"),
        (lambda: solve(SLAB, LOAD), "mechanism"),
        (lambda: solve(SLAB, piles([(-2, 0), (2, 0)], head="pinned"), LOAD), "mechanism"),
        (lambda: solve(cap(6), piles([(1, 1)]), LOAD, interaction="vertical"), "mechanism"),
        (lambda: solve(cap(), piles(), LOAD, mesh=pf.Mesh(pile_segment=1e-3)), "15,000 segments"),
        (lambda: solve(SLAB, piles(), LOAD, mesh=pf.Mesh(raft_size=1e-3)), "cells"),
        (lambda: solve(pf.Raft(size=(4, 4), rigid=True), piles(free_length=1), LOAD), "contact"),
        (
            lambda: solve(cap(4), piles(), pf.Pressure(1, outline=[(0, 0), (9, 0), (0, 1)])),
            "off the",
        ),
        (lambda: solve(piles(), pf.NodeLoad(5, vertical=1)), "node 5 does not exist"),
        (lambda: setattr(pf.Model(), "groundmodel", None), "did you mean 'ground_model'"),
        (lambda: pf.Limits(skin_friction=50), "did you mean 'shaft_friction'"),
        (lambda: pf.Impedance([0]).solve(model_of(piles(), pf.Support(at=[(0, 0)]))), "infinite"),
    ],
)
def test_refusal(attempt, message):
    with pytest.raises(pf.InputError, match=message):
        attempt()


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: solve(piles(), pf.PointLoad((0, 0), vertical=1e6)), "forces are in kN"),
        (lambda: solve(cap(4), piles(pf.grid((2, 2), 2.5)), LOAD.replace(at=(1, 0))), "do bend"),
        (lambda: piles(young=30), "young = 30 is unusual"),
        (lambda: pf.Raft(size=(4, 4), thickness=1, young=3e10), "the unit is kPa"),
        (lambda: pf.Layer(young=2e4, density=1800), "t/m³"),
        (lambda: solve(piles(young=2e5), LOAD), "10 times as stiff"),
        (lambda: solve(piles(limits=pf.Limits(shaft_friction=40)), LOAD), "ignores all limits"),
        (lambda: solve(piles([(0, 0), (3, 0)]), LOAD, ground_model=pf.LoadTransfer()), "too stiff"),
    ],
)
def test_warning(attempt, message):
    with pytest.warns(pf.ModelWarning, match=message):
        attempt()
