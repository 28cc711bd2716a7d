import json
from dataclasses import fields, is_dataclass
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_result import made_up_result

import pilefem as pf

VERSION_1 = Path(__file__).parent / "samples" / "result_version_1.npz"


def assert_same(one, other):
    if is_dataclass(one):
        assert type(one) is type(other)
        for field in fields(one):
            assert_same(getattr(one, field.name), getattr(other, field.name))
    elif isinstance(one, pf.Table):
        assert_same(vars(one), vars(other))
    elif isinstance(one, dict):
        assert_same(list(one.items()), list(other.items()))
    elif isinstance(one, list | tuple):
        assert type(one) is type(other)
        for pair in zip(one, other, strict=True):
            assert_same(*pair)
    else:
        np.testing.assert_array_equal(one, other, strict=True)


def test_a_result_comes_back_whole(tmp_path):
    result = made_up_result("杭", cases={"array": made_up_result()}, choices={"x": float("inf")})
    pf.save_result(result, tmp_path / "kept")
    assert_same(result, pf.load_result(tmp_path / "kept"))


def test_a_users_subclass_comes_back_as_its_built_in_base(tmp_path):
    class Mine(pf.Result):
        pass

    pf.save_result(Mine(analysis="mine"), tmp_path / "mine.npz")
    assert type(pf.load_result(tmp_path / "mine.npz")) is pf.Result


def test_version_1_stays_readable():
    result = pf.load_result(VERSION_1)
    assert type(result) is pf.StaticResult
    assert result.summary["pile_load_share"] == 0.5612
    assert result.tables["piles"]["axial"].tolist() == [100, 110]
    assert result.tables["piles"].units["axial"] == "kN"
    assert result.arrays["stiffness"].values[0, 0] == 1 + 2j
    assert result.scene.frames["displacement"].values.shape == (3, 37, 3)
    assert result.scene.cells[2].fields["diameter"].unit == "m"
    assert result.charts[0].group == "pile"
    assert result.cases["wind"].warnings == ("wind is made up",)


def test_other_files_are_refused_by_name(tmp_path):
    newer = json.dumps({"format": "pilefem result", "format_version": 2}).encode()
    np.savez(tmp_path / "newer.npz", header=np.frombuffer(newer, np.uint8))
    np.savez(tmp_path / "objects.npz", header=np.array([{}], dtype=object))
    (tmp_path / "text.npz").write_text("x,y")
    causes = {"newer": "upgrade", "objects": "not a saved", "text": "not a saved", "no": "no such"}
    for name, cause in causes.items():
        with pytest.raises(pf.InputError, match=f"{name}.npz.*{cause}"):
            pf.load_result(tmp_path / f"{name}.npz")


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(place=st.floats(0, 0.999), byte=st.integers(0, 255), cut=st.booleans())
def test_a_damaged_file_is_refused_or_unharmed(tmp_path_factory, place, byte, cut):
    content = bytearray(VERSION_1.read_bytes())
    content[int(place * len(content))] = byte
    path = tmp_path_factory.getbasetemp() / "damaged.npz"
    path.write_bytes(content[: int(place * len(content))] if cut else content)
    try:
        loaded = pf.load_result(path)
    except pf.InputError:
        return
    assert_same(loaded, pf.load_result(VERSION_1))
