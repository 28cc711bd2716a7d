"""What users may rely on. Names and arguments may be added here, but never taken away."""

import runpy
from pathlib import Path

import pilefem as pf

API = runpy.run_path(str(Path(__file__).parents[1] / "docs" / "make_api.py"))
NAMES = """
    AnalysisError Basement Beam BoundaryElements Builder CapacityError Case Component Dashpot
    EarthquakeResult ElasticPlastic Element FreeField GreensFunction Ground GroundMovement
    GroupSway Harmonic HarmonicResult HighwaySprings Hyperbolic Impedance ImpedanceResult
    InputError Joint Law Layer Layered LimitState Limits LineLoad LoadHistory LoadTransfer
    MaterialPoint Mesh Mindlin Modal ModalResult Model ModelWarning MomentCurvature Motion
    NearAndFarField NeighbourLoad Newmark NodeLoad NonlinearBeam NonlinearStatic
    NonlinearStaticResult PatchBoundary Pier PileBar Piles PointLoad PointMass Pressure Pushover
    PushoverResult Quantity Raft RaftPlate RandomVariable Result RigidLink ShaftBoundary
    ShaftSpring SiteResponse Spring SpringDashpotMass Stage Static StaticResult Stochastic
    StochasticResult StrainCurves Support SymbolicElement System Table Takeda TipBoundary
    TipSpring capacity_cov check_element check_greens_function check_material design_spectrum
    formulas grid highway_variables load_result plot read_boring_log read_case read_loads
    read_motion read_piles save_result spt_layer synthetic_motion view write_report write_vtk
"""
FORMULAS = """
    equivalent_radius group_sway highway open_pile_ratio open_tip_ratio pile_load_share
    piled_raft_stiffness pipe_pile_settlement rectangle_settlement simplified_settlement
    single_pile_stiffness tip_compliance
"""


def test_the_public_names():
    assert sorted(pf.__all__) == sorted(NAMES.split())
    assert sorted(pf.formulas.__all__) == sorted(FORMULAS.split())


def test_the_reference_covers_every_name():
    listed = {name for section in API["SECTIONS"].values() for name in API["entries"](section)}
    assert listed == set(pf.__all__) - {"formulas"}


def test_signatures_are_those_of_the_reference():
    assert API["page"]() == API["PAGE"].read_text("utf-8"), (
        "run docs/make_api.py, and read the diff"
    )
