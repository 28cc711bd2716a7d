import numpy as np
import pytest

import pilefem as pf

GROUND = pf.Ground(
    [pf.spt_layer("clay", 4, 6), pf.spt_layer("sand", 20, 9), pf.spt_layer("sand", 50)]
)


@pytest.mark.parametrize("local", [True, False])
def test_capacity_scatter_agrees_with_a_simulation_of_the_capacity_formula(local):
    random, count = np.random.default_rng(0), 200_000
    of_estimate = (0.331 + 0.264 * 20 / 25) * np.array([0.2, 0.3, 0.1])
    blows = [4, 20, 50] * (1 + of_estimate * random.standard_normal((count, 3)))
    means = np.array([1.577, 0.412, 10.619])
    deviations = [*0.3 * means[:2], 5.742] if local else [1.060, 0.252, 5.742]
    areas = np.pi * 1.2 * np.array([6, 9, 1.2 / 4])
    capacity = (blows * random.normal(means, deviations, (count, 3))) @ areas
    found = pf.capacity_cov(
        GROUND, 1.2, 15, [0.2, 0.3, 0.1], distance=20, horizontal_scale=25, local_tests=local
    )
    # The paper's sum is of first order: it leaves out the product of the two variances.
    assert found == pytest.approx(capacity.std() / capacity.mean(), rel=0.012)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"blow_count_cov": [0.3, 0.3]}, "one for each of the 3 layers"),
        ({"blow_count_cov": 30}, "blow_count_cov"),
        ({"distance": 10}, "horizontal_scale: is missing"),
        ({"diameter": -1}, "diameter"),
    ],
)
def test_bad_capacity_input_is_refused(keys, message):
    with pytest.raises(pf.InputError, match=message):
        pf.capacity_cov(GROUND, **{"diameter": 1.2, "length": 15, "blow_count_cov": 0.3} | keys)


def test_the_preset_halves_its_scatter_and_keeps_its_bias():
    full, half = pf.highway_variables(), pf.highway_variables(scatter=0.5)
    assert (
        [each.cov for each in full] == [2 * each.cov for each in half] == [0.601, 0.25, 0.96, 0.96]
    )
    assert full[0].mean == half[0].mean == pytest.approx(0.7057, abs=1e-4)
