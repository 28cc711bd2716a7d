import numpy as np
import pytest
from made_up_result import made_up_result

import pilefem as pf
from pilefem.results.formatting import shown


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0398765, "0.03988"),
        (9999.7, "10000"),
        (105912.3, "105912"),
        (2.5e7, "2.5e7"),
        (-1.09e-5, "-1.09e-5"),
        (-0.0, "0"),
        (np.True_, "yes"),
        (float("inf"), "inf"),
    ],
)
def test_numbers_read_as_an_engineer_writes_them(value, text):
    assert shown(value) == text


def test_a_result_prints_its_headline_with_units():
    lines = [" ".join(line.split()) for line in repr(made_up_result()).splitlines()]
    assert lines[0] == "north: static analysis"
    assert "settlement: max 0.02 m" in lines
    assert "pile load share 56.1 %" in lines
    assert "cap: displacement at the origin 0, 0, -0.02 m" in lines
    assert "name x (m) y (m) axial (kN)" in lines
    assert "warning: north is made up" in lines


def test_users_text_controls_neither_terminal_nor_notebook():
    result = made_up_result("<script>\x1b[2J")
    assert "\x1b" not in repr(result)
    for html in (result._repr_html_(), result.tables["piles"]._repr_html_()):
        assert "<script>" not in html
        assert "&lt;script&gt;" in html


def test_a_long_table_prints_its_ends():
    lines = repr(pf.Table({"step": pf.Quantity(np.arange(1000))})).split()
    assert lines[:2] + lines[-3:] == ["step", "0", "999", "1000", "rows"]
    assert len(lines) < 40


def test_round_off_is_hidden_but_small_values_are_not():
    values = np.array([1e3, 1e-9])
    table = pf.Table({"axial": pf.Quantity(values, "kN"), "mean": pf.Quantity(values)})
    assert repr(table).split()[-2:] == ["0", "1e-9"]


def test_a_table_converts_to_pandas_with_its_units():
    pytest.importorskip("pandas")
    frame = made_up_result().tables["piles"].to_pandas()
    assert frame["axial"].sum() == 210
    assert frame.attrs["units"]["axial"] == "kN"


def test_a_table_names_what_is_wrong():
    with pytest.raises(KeyError, match="did you mean 'axial'"):
        made_up_result().tables["piles"]["axail"]
    with pytest.raises(pf.InputError, match="b: got shape"):
        pf.Table({"a": pf.Quantity([1, 2]), "b": pf.Quantity([1])})
