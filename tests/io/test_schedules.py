"""Pile and load tables as an engineer keeps them, and messages that point into them."""

import warnings
from pathlib import Path

import openpyxl
import pytest

import pilefem as pf

PILE = {"diameter": 0.8, "length": 10, "young": 3e7}
CASE = """
ground.layers = [{ young = 2e4 }]
raft = { size = [6, 6], rigid = true, contact = false }
piles = [
    { at = [[-2, -2]], diameter = 0.8, length = 10, young = 3e7 },
    { file = "piles.csv", diameter = 0.8, length = 10, young = 3e7 },
]
loads = [{ file = "loads.csv" }]
analysis.type = "static"
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(text, name="table.csv"):
    Path(name).write_text(text)
    return name


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("job.xlsx")
    return "job.xlsx"


@pytest.mark.parametrize("heading", ["Load", "Pile load", "Column load", "Load (kN)"])
@pytest.mark.parametrize("cell", ["1", "1500", "Wind"])
def test_a_column_of_loads_is_never_a_label(heading, cell):
    with pytest.raises(pf.InputError, match=r"unknown column.*rename it to notes"):
        pf.read_loads(written(f"x,y,{heading},horizontal_x\n0,0,{cell},10\n"))


@pytest.mark.parametrize(("heading", "cell"), [("", "1500"), ("Column", "0.6")])
def test_numbers_under_a_vague_heading_are_refused(heading, cell):
    with pytest.raises(pf.InputError, match=r"line 1: .*holds numbers"):
        pf.read_loads(written(f"x,y,{heading},horizontal_x\n0,0,{cell},10\n"))


def test_only_names_and_counts_are_ignored_in_silence():
    with warnings.catch_warnings(action="error"):
        table = ",Column,Pile,Load no.,Easting,Northing,vertical\n0,C1,1,70,1,2,3\n1,C2,2,9,4,5,6\n"
        assert pf.read_loads(written(table))[1] == pf.PointLoad((4, 5), vertical=6)
    with pytest.warns(pf.ModelWarning, match="'Pile' holds numbers, which are ignored"):
        pf.read_piles(written("Pile,x,y\n600,0,0\n"), **PILE)


def test_map_coordinates_bring_a_warning():
    with pytest.warns(pf.ModelWarning, match="reach 4100200 m"):
        pf.read_piles(written("Easting,Northing\n512000,4100200\n"), **PILE)


def test_piles_and_loads_share_a_workbook():
    piles, loads = [["x", "y", "diameter"], [1, 2, 0.6]], [["x", "y", "vertical"], [3, 4, 50]]
    file = workbook(First=piles, Second=loads)
    assert pf.read_piles(file, **PILE) == pf.Piles([(1, 2)], **PILE | {"diameter": [0.6]})
    assert pf.read_loads(file, case="dead") == [pf.PointLoad((3, 4), vertical=50, case="dead")]


def test_of_two_likely_sheets_the_user_chooses():
    file = workbook(Old=[["x", "y", "length"], [1, 2, 9]], New=[["x", "y"], [3, 4]])
    with pytest.raises(pf.InputError, match=r"'Old' and 'New'.*sheet = "):
        pf.read_piles(file, **PILE)
    with pytest.raises(pf.InputError, match=r"no visible sheet 'Newer'.*Old, New"):
        pf.read_piles(file, sheet="Newer", **PILE)
    text = CASE.replace('"piles.csv"', '"job.xlsx", sheet = "new"')
    written("x,y,vertical\n0,0,1\n", "loads.csv")
    assert pf.read_case(written(text, "case.toml")).model.components[2].at == ((3, 4),)


def test_python_readers_name_bad_keys_cells_and_files():
    with pytest.raises(pf.InputError, match="did you mean 'length'"):
        pf.read_piles(written("x,y\n0,0\n"), lenght=3)
    with pytest.raises(pf.InputError, match=r"table\.csv: line 3, diameter: got -1"):
        pf.read_piles(written("x,y,diameter\n0,0,1\n5,0,-1\n"), **PILE)
    with pytest.raises(pf.InputError, match=r"absent\.csv"):
        pf.read_loads("absent.csv")
    loads = pf.read_loads(written("x,y,vertical,case\n0,0,1,Dead\n1,0,1,DEAD\n"))
    assert [load.case for load in loads] == ["Dead", "Dead"]


@pytest.mark.parametrize(
    ("pile", "load", "message"),
    [
        ("2,2.1", "1,1", r"piles\.csv: line 2 and line 3: pile 1 at .* pile 2 at .*count from 0"),
        ("9,2", "1,1", r"piles\.csv: line 3: .*outside the raft"),
        ("2,-2", "9,2", r"loads\.csv: line 3: .*outside the raft"),
    ],
)
def test_errors_of_geometry_name_the_rows(pile, load, message):
    written(f"x,y\n2,2\n{pile}\n", "piles.csv")
    written(f"x,y,vertical\n0,0,1\n{load},1\n", "loads.csv")
    with pytest.raises(pf.InputError, match=message):
        pf.read_case(written(CASE, "case.toml")).solve()
