from functools import partial

import numpy as np
import pytest
from validation import nonlinear
from validation.composite import TWELVE

COMPARISONS = {
    "ultimate loads": nonlinear.ultimate_loads,
    "lateral capacity": nonlinear.lateral_capacity,
    "step halving": nonlinear.step_halving,
    "simple shear": nonlinear.simple_shear,
    "smooth basement": partial(nonlinear.smooth_basement, "wall and floor", 0.05),
    "vibrating basement": partial(nonlinear.vibrating_basement, 5.0),
}


@pytest.mark.parametrize("name", COMPARISONS)
def test_against_outside_values(name):
    for row in COMPARISONS[name]():
        bound = {"abs" if row.absolute else "rel": row.tolerance}
        assert row.ours == pytest.approx(row.reference, **bound), row.quantity


def test_a_disc_lifts_off_at_a_third_of_its_radius():
    disc = nonlinear.footing(diameter=6)
    assert not nonlinear.tilted(disc, 0.99).interfaces["opened"].any()
    assert nonlinear.tilted(disc, 1.01).interfaces["opened"].any()


def test_composite_share_is_below_the_area_ratio_and_shear_falls_toward_the_basement():
    limits = TWELVE["LIMITS"]
    share, shears, quick = TWELVE["solve"](TWELVE["foundation"](7, limits, limits))
    assert 0 < share < 0.6
    assert (np.diff(shears) < 0).all()
    assert np.divide(quick, TWELVE["PAPER"][7][1]) == pytest.approx([1.24, 1.71, 2.10], abs=0.01)
