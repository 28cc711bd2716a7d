"""Boring logs, and the case tables for a site."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pilefem as pf
from pilefem.io.case.section import Section
from pilefem.io.case.site import logged_ground, motion_of

LOG = "depth,soil,N\n2.5,sand,8\n6,clay,27\n"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("logs") / "log.csv"


def read(file, text, encoding="utf-8", **keys):
    file.write_text(text, encoding=encoding)
    return pf.read_boring_log(file, **keys)


def test_layers(file):
    ground = read(file, LOG)
    assert [layer.thickness for layer in ground.layers] == [2.5, 3.5, None]
    np.testing.assert_allclose(ground.soil_at([1, 4, 50]).shear_wave_velocity, [160, 300, 300])
    assert len(read(file, LOG, base="rock").layers) == 2


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("ボーリング柱状図\n深度(m),土質,N値\n2.5,シルト質砂,8\n6,砂質シルト,27\n", "cp932"),
        ("From;To;Soil type;SPT N\n0;2,5;Silty SAND;8\n2,5;6;Clay with sand;27\n", "utf-16"),
        ("thickness (cm),soil,blow count\n250,SM,8\n350,CL,27\n", "cp1252"),
    ],
)
def test_other_spellings(file, text, encoding):
    assert read(file, text, encoding) == read(file, LOG)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LOG.replace("6,", "2,"), "line 3, depth.*from 2.5 to 2 m"),
        (LOG.replace("2.5", "0"), "line 2, depth.*bottom"),
        (LOG.replace("clay", "sandstone"), "line 3, soil.*sandstone"),
        (LOG.replace("clay", "sand and clay"), "line 3, soil"),
        (LOG.replace("27", "-3"), "line 3, blow_count"),
        ("top,bottom,soil,N\n0,2,sand,8\n3,5,sand,9\n", "line 3, top"),
    ],
)
def test_refusals(file, text, message):
    with pytest.raises(pf.InputError, match=message):
        read(file, text)


def test_zero_blows_give_the_softest_soil(file):
    with pytest.warns(pf.ModelWarning, match="blow_count = 0"):
        ground = read(file, LOG.replace("27", "0"))
    assert ground.layers[1].shear_wave_velocity == pytest.approx(50)


@pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")
@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 36), st.integers(0, 3), st.text(",;\n-.019e N", max_size=4))
def test_a_mangled_log_is_read_or_refused(file, start, length, piece):
    with contextlib.suppress(pf.InputError):
        assert read(file, LOG[:start] + piece + LOG[start + length :]).layers


def test_case_tables(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    (tmp_path / "a.txt").write_text("0\n1\n-4\n2\n9\n")
    ground = logged_ground(Section({"boring_log": "log.csv", "water_depth": 1}, "ground", tmp_path))
    assert (len(ground.layers), ground.water_depth) == (3, 1)
    keys = {"file": "a.txt", "units": "gal", "time_step": 0.01, "end": 0.03, "peak": 2}
    motion = motion_of(Section(keys, "motion", tmp_path))
    np.testing.assert_allclose(motion.acceleration, [0, 0.5, -2, 1])
    with pytest.raises(pf.InputError, match=r"motion\.seed: belongs to a synthetic"):
        motion_of(Section({**keys, "seed": 1}, "motion", tmp_path))


def test_a_site_response_case(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    np.savetxt(tmp_path / "a.txt", np.hanning(300) * np.sin(0.3 * np.arange(300)))
    (tmp_path / "case.toml").write_text(
        '[ground]\nboring_log = "log.csv"\n[site_response]\ndepth = 0\n'
        '[motion]\nfile = "a.txt"\nunits = "m/s2"\ntime_step = 0.01\npeak = 2\n'
        '[analysis]\ntype = "site-response"\n'
    )
    result = pf.read_case(tmp_path / "case.toml").solve()
    peaks = result.summary["peaks"]
    assert peaks["surface_acceleration"] == pytest.approx(2, rel=1e-3)
    assert peaks["base_outcrop_acceleration"] < 2
    assert np.all(np.diff(result.tables["profile"]["relative_displacement"]) < 0)
