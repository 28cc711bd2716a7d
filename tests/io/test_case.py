import codecs
import json
import re
import warnings
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pilefem as pf
from pilefem.io.case import columns, core, loads, piles, reader
from pilefem.io.case.document import MAX_BYTES

CASE = """\
title = "Raft"
interaction = "full"

[ground]
base = "rock"

[[ground.layers]]
thickness = 40.0
young = 10000.0
poisson = 0.35
limits = { shaft_friction = 50.0 }

[raft]
size = [12.5, 8.0]
rigid = true

[[piles]]
grid = { count = [2, 3], spacing = [3.0, 2.5] }
diameter = 0.8
length = 25.0
young = 2.5e7
head = "pinned"

[[piles]]
at = [[-5.0, 0.0]]
diameter = 0.6
length = 20.0
young = 2.5e7

[[loads]]
pressure = 20.0

[mesh]
refinement = 0.5

[ground_model]
type = "near-and-far-field"

[analysis]
type = "static"
"""
STATIC = '\n[analysis]\ntype = "static"\n'


@pytest.fixture
def read(tmp_path):
    def read(text, **tables):
        for name, content in tables.items():
            (tmp_path / f"{name}.csv").write_text(content, "utf-8")
        (tmp_path / "case.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return pf.read_case(tmp_path / "case.toml")

    return read


def described(model):
    return {key: value for key, value in vars(model).items() if key != "nodes"}


def test_a_case_is_the_model_that_a_script_builds(read):
    layer = pf.Layer(thickness=40, young=1e4, poisson=0.35, limits=pf.Limits(shaft_friction=50))
    model = pf.Model(
        pf.Ground([layer], base="rock"),
        title="Raft",
        interaction="full",
        mesh=pf.Mesh(refinement=0.5),
        ground_model=pf.NearAndFarField(),
    )
    model.add(pf.Raft(size=(12.5, 8), rigid=True))
    at = [(x, y) for x in (-1.5, 1.5) for y in (-2.5, 0, 2.5)]
    model.add(pf.Piles(at, diameter=0.8, length=25, young=25e6, head="pinned"))
    model.add(pf.Piles([(-5, 0)], diameter=0.6, length=20, young=25e6))
    model.add(pf.Pressure(20))
    assert described(read(CASE).model) == described(model)


SAME_CASE = {
    "byte-order mark": codecs.BOM_UTF8 + CASE.encode(),
    "UTF-16": CASE.encode("utf-16"),
    "Shift-JIS": f"# 九本の杭と基礎\n{CASE}".encode("cp932"),
    "Windows-1252": f"# Pfähle, 30°\n{CASE}".encode("cp1252"),
    "CRLF": CASE.replace("\n", " \r\n\r\n"),
    "upper case": CASE.upper().replace('"RAFT"', '"Raft"'),
    "one heading in capitals": CASE.replace("[[piles]]", "[[Piles]]", 1),
    "odd spaces": CASE.replace(" = ", "\u00a0=\u3000"),
    "curly quotes": re.sub(r'"(.*)"', r"“\1”", CASE),
    "short numbers": CASE.replace(" 0.", " .").replace(".0\n", ".\n").replace("-5", "−5"),
    "keyword with spaces": CASE.replace("near-and-far-field", " Near and far_field"),
    "single brackets": CASE.replace("[[loads]]", "[loads]"),
}


@pytest.mark.parametrize("saved", SAME_CASE)
def test_the_way_it_was_saved_changes_nothing(read, saved):
    assert described(read(SAME_CASE[saved]).model) == described(read(CASE).model)


@pytest.mark.parametrize("separator", [", ", "; "])
def test_decimal_commas_are_read_with_a_warning(read, separator):
    with pytest.warns(pf.ModelWarning, match="decimal points"):
        case = read(re.sub(r"(?<=\d)\.", ",", CASE.replace(", ", separator)))
    assert described(case.model) == described(read(CASE).model)
    assert len(case.warnings) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("diameter = 0.6", "diamter = 0.6", r"piles\[1\].diamter: .* mean 'diameter'"),
        ("[raft]", "[raf]", "raf: unknown key; did you mean 'raft'"),
        ("shaft_friction", "shaft_fiction", r"ground.layers\[0\].limits.shaft_fic.*'shaft_fric"),
        ('"static"', '"statik"', "analysis.type: got 'statik'; did you mean 'static'"),
        ('"near-and-far-field"', "3", "ground_model.type: got 3; use one of: boundary-elements"),
        ('type = "static"', "", "analysis.type: is missing"),
        ("spacing", "spacng", r"piles\[0\].grid.spacng: .*'spacing'"),
        ("[2, 3]", "[1000, 1000]", r"piles\[0\].grid.count: gives 1,000,000 piles"),
        ("0.8", "-0.8", r"piles\[0\].diameter: got -0.8; it must be greater than 0"),
        ("0.8", "nan", r"piles\[0\].diameter: got nan; .*finite"),
        ("0.8", '"0.8"', r"piles\[0\].diameter: got '0.8'; give a number"),
        ("0.8", "0.8 m", "line 19: .*without a unit"),
        ("0.8", "0,8", "line 19: .*decimals with a point"),
        ("10000.0", "10,000", "line 9: .*no thousands separator"),
        ('"pinned"', "pinned", "line 22: .*put text in quotes"),
        ("[[piles]]", "[piles]", "line 24: .*given twice"),
        ("[[-5.0, 0.0]]", "[-5.0, 0.0]", r"piles\[1\].at: .*list of points"),
        ("at = [[-5.0, 0.0]]", 'file = "none.csv"', r"piles\[1\].file: there is no file"),
        ("at = [[-5.0, 0.0]]", "", "exactly one of at, grid, file"),
        ("rigid = true", "rigid = true\nRigid = false", "raft.Rigid: is given twice"),
        ("rigid = true", 'rigid = true\ntitle = "A"', "raft.title: belongs at the top"),
        ("pressure = 20.0", "presure = 20.0", r"loads\[0\].presure: .*'pressure'"),
        ("pressure = 20.0", "at = [0, 0]", r"loads\[0\]: has no force"),
        ("pressure = 20.0", "pressure = 20.0\nat = [0, 0]", "got pressure and at"),
        ("0.8", "[" * 5000, "line 19: is nested more than 16 deep"),
        ("refinement", "a." * 5000 + "a", "line 34: is nested more than 16 deep"),
        ("0.8", "9" * 5000, "is not valid TOML"),
        ("0.8", "0.8 #" + "x" * MAX_BYTES, "MB"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_named_with_its_mend(read, old, new, message):
    with pytest.raises(pf.InputError, match=rf"case\.toml: .*{message}"):
        read(CASE.replace(old, new))


@pytest.mark.parametrize("doubtful", ["a = 10,000", "a = [1,5]", "a = [1,5,2]"])
def test_a_comma_with_two_meanings_is_refused(read, doubtful):
    with pytest.raises(pf.InputError, match=r"line 1: .*decimals with a point"):
        read(f"b = 0,3\n{doubtful}")


PILES = '[[piles]]\nfile = "piles.csv"\nlength = 20.0\nyoung = 2.5e7\n' + STATIC


def test_a_pile_table_overrides_the_keys_and_keeps_its_order(read):
    table = "No;X;Y;Diameter (mm);Length;Head\nP1;4,5;0;800;;Pinned\nP2;0;-1;1000;25;\n"
    (group,) = read(PILES, piles=table).model.components
    expected = {"diameter": [0.8, 1], "length": [20, 25], "head": ["pinned", "fixed"]}
    assert group == pf.Piles([(4.5, 0), (0, -1)], young=25e6, **expected)


@pytest.mark.parametrize(
    ("row", "message"),
    [("3,0,-1,", "diameter: got -1"), ("3,0,,", "diameter: is empty"), ("3,0,1,12", "wall_th")],
)
def test_a_bad_cell_is_named_by_line(read, row, message):
    with pytest.raises(pf.InputError, match=f"piles.csv: line 3, {message}"):
        read(PILES, piles=f"x,y,diameter,wall_thickness\n0,0,1,\n{row}\n")


def test_loads_come_from_their_keys_or_from_a_table(read):
    text = """
    nodes = [[0, 0, 1], [0, 0, 2]]
    supports = [{ nodes = [0], dofs = ["UX"] }]
    links = [{ master = 0, nodes = [1] }]
    loads = [
        { file = "columns.csv", case = "Dead", horizontal = [1, 2] },
        { line = [[0, 0], [1, 0]], vertical = 3 },
        { node = 1, moment = [0, 0, 4] },
        { depths = [0], settlement = [0.1] },
        { type = "neighbour-load", pressure = 5, outline = [[0, 0], [1, 0], [0, 1]] },
    ]"""
    table = "x,y,vertical (MN),horizontal_y,case\n1,2,3,,\n4,5,6,70,Wind\n"
    model = read(text + STATIC, columns=table).model
    assert model.nodes.tolist() == [[0, 0, 1], [0, 0, 2]]
    assert model.components == (
        pf.PointLoad((1, 2), vertical=3000, horizontal=(1, 2), case="Dead"),
        pf.PointLoad((4, 5), vertical=6000, horizontal=(1, 70), case="Wind"),
        pf.LineLoad([(0, 0), (1, 0)], vertical=3),
        pf.NodeLoad(1, moment=(0, 0, 4)),
        pf.GroundMovement([0], settlement=[0.1]),
        pf.NeighbourLoad(5, outline=[(0, 0), (1, 0), (0, 1)]),
        pf.Support([0], dofs=["ux"]),
        pf.RigidLink(0, [1]),
    )


def test_a_load_case_is_not_split_by_its_spelling_or_an_empty_cell(read):
    text = 'loads = [{ pressure = 1, case = "Dead load" }, { file = "columns.csv" }]' + STATIC
    model = read(text, columns="x,y,vertical,case\n0,0,1,DEAD LOAD\n").model
    assert [load.case for load in model.components] == ["Dead load"] * 2
    with pytest.raises(pf.InputError, match="line 3, case: is empty"):
        read(text, columns="x,y,vertical,case\n0,0,1,wind\n1,0,1,\n")


def read_or_refuse(folder, content):
    (folder / "mangled.toml").write_bytes(content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pf.ModelWarning)
        try:
            assert isinstance(pf.read_case(folder / "mangled.toml").model, pf.Model)
        except pf.InputError as error:
            assert error.file and error.problem


SEEDED = settings(max_examples=150, derandomize=True, deadline=None, database=None)
SCRAPS = st.binary(max_size=3) | st.text("[]{}=\"'\\,.#\n-e09", max_size=3).map(str.encode)
VALUES = st.recursive(
    st.sampled_from(["nan", "-inf", "1e300", "0", "-1", "true", "2020-01-01", "9" * 400, '""'])
    | st.text(max_size=4).map(json.dumps),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: f"[{', '.join(items)}]")
        | inner.map("{{ a = {} }}".format)
    ),
    max_leaves=4,
)
KEYS = sorted({*re.findall(r"\w+(?= =)", CASE), "file", "nodes", "piles", "loads", "layers"})


@SEEDED
@given(st.lists(st.tuples(st.integers(0, len(CASE)), st.integers(0, 9), SCRAPS), max_size=3))
def test_mangled_bytes_raise_only_input_errors(tmp_path_factory, edits):
    content = bytearray(CASE.encode())
    for place, length, scrap in edits:
        content[place : place + length] = scrap
    read_or_refuse(tmp_path_factory.getbasetemp(), content)


@SEEDED
@given(st.sampled_from(re.findall(r"(\w+) = (.*)", CASE)), st.sampled_from([None, *KEYS]), VALUES)
def test_wrong_values_raise_only_input_errors(tmp_path_factory, pair, key, value):
    for name in (pair[0], key or pair[0]):
        text = CASE.replace(" = ".join(pair), f"{name} = {value}")
        read_or_refuse(tmp_path_factory.getbasetemp(), text.encode())


def test_every_core_key_is_documented():
    page = (Path(__file__).parents[2] / "docs" / "case-files.md").read_text("utf-8")
    sections = {text.partition("\n")[0]: text for text in re.split(r"\n#+ ", page)}
    keys = {
        "Top level": reader.TOP_LEVEL_KEYS,
        "`[ground]`": pf.Ground.model_fields,
        "`[[ground.layers]]`": pf.Layer.model_fields,
        "`[raft]`": pf.Raft.model_fields,
        "`[[piles]]`": [*pf.Piles.model_fields, *piles.PLACINGS],
        "`[[loads]]`": [
            *(key for kind in loads.TYPES.values() for key in kind.model_fields),
            *(column.name for column in columns.LOAD_COLUMNS),
            *loads.TYPES,
        ],
        "`[mesh]`": pf.Mesh.model_fields,
        "`[ground_model]`": core.GROUND_MODELS,
        "`[[supports]]`, `[[links]]` and `[[joints]]`": [
            key for kind in (pf.Support, pf.RigidLink, pf.Joint) for key in kind.model_fields
        ],
        "`[analysis]`": [
            *(key for kind in (pf.Static, pf.Impedance, pf.Harmonic) for key in kind.model_fields),
            *reader.readers("ANALYSES", ["all of them"]),
        ],
    }
    missing = [
        (heading, key)
        for heading, names in keys.items()
        for key in names
        if not re.search(f'`"?{key}"?`', sections[heading])
    ]
    assert not missing
