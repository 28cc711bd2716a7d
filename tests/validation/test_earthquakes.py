import pytest
from validation import earthquakes

pytestmark = pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")


def require(rows):
    rows = list(rows)
    assert rows
    for row in rows:
        miss = row.ours - row.reference if row.absolute else row.ours / row.reference - 1
        assert abs(miss) <= row.tolerance, row


def test_worked_example_of_the_highway_springs():
    require(earthquakes.worked_example())


def test_newmark_is_of_second_order():
    require(earthquakes.order_of_accuracy())


@pytest.mark.parametrize("linear", [True, False])
def test_pier_against_opensees(linear, end=12):
    pytest.importorskip("openseespy.opensees", reason="OpenSeesPy, a peer, is not installed")
    if not earthquakes.KOBE.exists():
        pytest.skip("the Kobe record in ../shared/data is absent")
    require(earthquakes.against_opensees(linear, end=12))


def test_boundary_elements_in_time_against_the_frequency_domain():
    require(earthquakes.against_frequency_domain(count=2, samples=12))
