from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from made_up_result import made_up_result

import pilefem as pf

AWKWARD = 'a"><b c="&é杭\x07'


def test_meshio_reads_back_every_value(tmp_path):
    result = made_up_result()
    pf.write_vtk(result, tmp_path / "new" / "raft.vtu")
    mesh = meshio.read(tmp_path / "new" / "raft.vtu")
    assert np.array_equal(mesh.points, result.scene.points)
    assert np.array_equal(mesh.point_data["displacement"], result.scene.fields["displacement"][0])
    for number, (read, written) in enumerate(zip(mesh.cells, result.scene.cells, strict=True)):
        assert read.type == written.cell_type
        assert np.array_equal(read.data, written.nodes)
        for name, field in written.fields.items():
            assert np.array_equal(mesh.cell_data[name][number], field.values)
        assert set(mesh.cell_data["part"][number]) == set(mesh.field_data[f"part_{written.part}"])
    assert np.isnan(mesh.cell_data["axial"][0]).all(), "a raft has no axial force, not a zero one"


def test_vtk_opens_it_ready_to_colour_and_warp(tmp_path):
    pyvista = pytest.importorskip("pyvista")
    pf.write_vtk(made_up_result(AWKWARD), tmp_path / "raft.vtu")
    grid = pyvista.read(tmp_path / "raft.vtu")
    assert grid.active_scalars_name == "settlement"
    assert grid.warp_by_vector(factor=100).points[12, 2] == pytest.approx(-2.0)
    array = grid.GetPointData().GetArray("settlement")
    assert array.GetInformation().Get(array.UNITS_LABEL()) == "m"
    assert AWKWARD[:-1] in grid.cell_data


def test_names_stay_names(tmp_path):
    pf.write_vtk(made_up_result(AWKWARD), tmp_path / "raft.vtu")
    assert not list(ElementTree.parse(tmp_path / "raft.vtu").iter("b"))
    assert AWKWARD[:-1] in meshio.read(tmp_path / "raft.vtu").cell_data


def test_a_series_holds_each_frame_and_drops_older_ones(tmp_path):
    pyvista = pytest.importorskip("pyvista")
    (tmp_path / "a&b_frames").mkdir()
    (tmp_path / "a&b_frames" / "000007.vtu").write_text("from a longer run")
    pf.write_vtk(made_up_result(), tmp_path / "a&b.pvd")
    reader = pyvista.get_reader(tmp_path / "a&b.pvd")
    assert reader.time_values == [0, 0.1, 0.25]
    reader.set_active_time_value(0.25)
    assert reader.read()[0]["displacement"][12, 2] == pytest.approx(-0.25 * 0.02)
    assert len(list((tmp_path / "a&b_frames").iterdir())) == 3


def test_what_cannot_be_written_is_refused(tmp_path):
    with pytest.raises(pf.InputError, match=r"\.vtu"):
        pf.write_vtk(made_up_result(), tmp_path / "raft.vtk")
    with pytest.raises(pf.InputError, match="no 3D fields"):
        pf.write_vtk(made_up_result(scene=None), tmp_path / "raft.vtu")
    assert not list(tmp_path.iterdir())
