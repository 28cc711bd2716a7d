"""Tables read the same however they were saved, and are refused where they are ambiguous."""

import contextlib

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pilefem import InputError
from pilefem.io.tables import Column, read_table
from pilefem.io.text import decode, read_text

COLUMNS = [
    Column("x", "m", required=True),
    Column("y", "m", required=True),
    Column("young", "kPa"),
    Column("head", text=True),
]
PLAIN = "x,y,young,head\n-1.5,2,25000000,fixed\n0.25,3,,pinned\n"
EXPECTED = [
    {"x": -1.5, "y": 2, "young": 25e6, "head": "fixed"},
    {"x": 0.25, "y": 3, "head": "pinned"},
]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "piles.csv"


def values(file, content):
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [row.values for row in read_table(file, COLUMNS)]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, end):
    text = "depth,soil\n2,粘土\n"
    assert decode(text.replace("\n", end).encode(encoding)) == text


@pytest.mark.parametrize("text", ["t/m³,30°\n", "the pile’s “head”\n", "Fläche für élève\n"])
def test_western_text_is_not_taken_for_japanese(text):
    assert decode(text.encode("cp1252")) == text


def test_files_that_cannot_be_read(tmp_path):
    (tmp_path / "big").write_text("x" * 101)
    (tmp_path / "binary").write_bytes(b"x,y\n" + b"a" * 80 + b"\x01")
    for name, cause in [("no", "no such"), ("", "folder"), ("big", "limit"), ("binary", "line 2")]:
        with pytest.raises(InputError, match=cause):
            read_text(tmp_path / name, limit=100)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", " , ").replace("x ", " X ").replace("\n", "\n\n,,,\n"),
        "Piles, block A\nsep=,\n" + PLAIN + "# 9,9,1,fixed\n",
        'x,y,young,head\n"-1,5",2,"25 000 000",fixed\n"0,25",3,,pinned\n',
        "x;y;young;head\n−1,5;２;25.000.000;fixed\n0,25;3;;pinned\n",
        "No.,Head,y_cm,X (mm),young [GPa],Notes\n#1,fixed,200,-1500,25,a\n#2,pinned,300,250,,b\n",
        "x,y,young,head\nmm,m,N/mm²,\n-1500,2,25000,fixed\n250,3,,pinned\n",
    ],
)
def test_forms_of_one_table(file, text):
    assert values(file, text) == EXPECTED


def test_columns_parted_by_spaces(file):
    assert values(file, "# x (mm)  y\n 500   2\n") == [{"x": 0.5, "y": 2}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,yuong\n1,2,3\n", "line 1.*did you mean 'young'"),
        ("x,young\n1,2\n", "y is missing"),
        ("x,y,X\n1,2,3\n", "twice"),
        ("x,y\n1,2\n1,5,2,5\n", "line 3.*4 cells.*semicolons"),
        ("x;y\n1,250;2\n", "line 2, x: '1,250' is ambiguous"),
        ("x;y;young\n0,5;2;25.000\n", "'25.000' is ambiguous"),
        ("x,y\n1,nan\n", "line 2, y: got 'nan'"),
        ("x,y\n1,2\n#REF!,3\n", "line 3, x"),
        ("x,y\n1,\n", "y: is empty"),
        ("x (kPa),y\n1,2\n", "unit 'kPa'"),
        ("id,x,y\n1,1,2\nTotal,1,2\n", "line 3.*totals"),
        ('x,y,head\n1,2,"fixed\n3,4,fixed\n', "line 2.*not closed"),
        ("1,2\n3,4\n", "no header"),
        ("x,y\n", "no rows"),
    ],
)
def test_refusals_name_the_cause(file, text, message):
    with pytest.raises(InputError, match=f"piles.csv.*{message}"):
        values(file, text)


def test_other_numbers_settle_a_doubtful_one(file):
    assert values(file, "x;y\n1,250;2,5\n") == [{"x": 1.25, "y": 2.5}]
    assert values(file, 'x,y\n"1,250","2,500.5"\n') == [{"x": 1250, "y": 2500.5}]


def test_row_limit(file):
    file.write_text("x,y\n" + "1,2\n" * 11)
    with pytest.raises(InputError, match="more than 10 rows"):
        read_table(file, COLUMNS, rows_limit=10)


def test_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "piles.xlsx"
    book.active["A1"] = "A cover sheet"
    sheet = book.create_sheet("Piles")
    for row in (["Block A"], [], ["x", "y", "young (GPa)"], [1.125, "2,5", 25], [3, 4, None]):
        sheet.append(row)
    sheet.merge_cells("C4:C5")
    book.save(path)
    assert [(row.line, row.values) for row in read_table(path, COLUMNS)] == [
        (4, {"x": 1.125, "y": 2.5, "young": 25e6}),
        (5, {"x": 3, "y": 4, "young": 25e6}),
    ]
    sheet["C4"] = "=5*5"
    book.save(path)
    with pytest.raises(InputError, match="line 4, young"):
        read_table(path, COLUMNS)
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(InputError, match="each hold such a table"):
        read_table(path, COLUMNS)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="not a readable xlsx"):
        read_table(path, COLUMNS)


PIECES = st.sampled_from([b",", b";", b'"', b"\n", b"\t", b" ", b"#", b"(", b"1e999", b""])


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 5), PIECES | st.binary(max_size=3))))
def test_a_mangled_table_is_read_or_refused(file, edits):
    content = PLAIN.encode()
    for start, length, piece in edits:
        content = content[:start] + piece + content[start + length :]
    with contextlib.suppress(InputError):
        assert all(abs(row["x"]) <= 1e30 for row in values(file, content))
