"""The highway-bridge functions against hand calculations."""

import numpy as np
import pytest

import pilefem as pf
from pilefem.formulas import highway

G = 9.80665


def ground(*log, **keys):
    return pf.Ground([pf.spt_layer(*layer) for layer in log], **keys)


@pytest.mark.parametrize(("angle", "passive"), [(30, 3.505), (40, 5.996)])
def test_limit_pressure_in_sand(angle, passive):
    sand = pf.Ground([pf.spt_layer("sand", 10, friction_angle=angle, density=2)], water_depth=1)
    single = highway.limit_pressure(sand, 3, 1.2)
    assert single == pytest.approx(3 * passive * (2 * 3 - 2) * G, rel=2e-4)
    behind = highway.limit_pressure(sand, 3, 1.2, spacing=3, front_row=False)
    assert behind == pytest.approx(single * 2.5 / 3 / 2)


def test_limit_pressure_in_clay():
    clay = ground(("clay", 2, 4), ("clay", 8))
    wanted = [1.7 * G * 2 + 25, 1.5 * (1.7 * G * 6 + 100)]
    np.testing.assert_allclose(highway.limit_pressure(clay, [2, 6], 1, 2.5, False), wanted)


def test_capacities():
    site = ground(("clay", 4, 10), ("sand", 20, 5), ("sand", 50))
    shaft = np.pi * G * (1.577 * 4 * 10 + 0.412 * (20 * 5 + 50 * 1))
    assert highway.pull_out_capacity(site, 1, 16) == pytest.approx(shaft)
    assert highway.push_in_capacity(site, 1, 16) == pytest.approx(shaft + G * 10.619 * 12.5 * np.pi)


def test_head_stiffness_of_a_long_pile_is_changs():
    sand, bending = ground(("sand", 10)), 1e6
    beta = (highway.subgrade_modulus(sand, 0, 1, bending, seismic=False) / 4 / bending) ** 0.25
    assert highway.loading_width(sand, 1, bending) == pytest.approx(beta**-0.5)
    wanted = bending * np.array([4 * beta**3, 2 * beta**2, 2 * beta])
    np.testing.assert_allclose(highway.head_stiffness(sand, 1, 300, bending, False), wanted)


def test_ground_period_stops_at_the_base_and_not_at_a_firm_lens():
    site = ground(("clay", 8, 10), ("clay", 27, 3), ("sand", 8, 8), ("sand", 50, 9), ("sand", 50))
    assert highway.ground_period(site) == pytest.approx(4 * (10 / 200 + 3 / 300 + 8 / 160))
    classes = [highway.ground_class(ground(("clay", 8, h), ("sand", 50))) for h in (9, 11, 31)]
    assert classes == [1, 2, 3]
    with pytest.warns(pf.ModelWarning, match="firm base"):
        highway.ground_period(ground(("clay", 8, 10), ("clay", 8)))


def test_refusals():
    with pytest.raises(pf.InputError, match=r"length.*4\.84"):
        highway.axial_spring(1, 4.8, 25e6)
    with pytest.raises(pf.InputError, match=r"layers\[0\]\.soil"):
        highway.loading_width(pf.Ground([pf.Layer(young=1e4)]), 1, 1e6)
    with pytest.raises(pf.InputError, match="rock begins at 5"):
        highway.push_in_capacity(ground(("sand", 9, 5), base="rock"), 1, 6)
