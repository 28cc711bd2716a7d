import pytest
from validation.piled_rafts import TABLE, share_rows


@pytest.mark.parametrize("name", TABLE["CASES"])
def test_the_piles_share_is_within_two_points_of_an_independent_model(name):
    (row,) = share_rows(name)
    assert row.ours == pytest.approx(row.reference, abs=2)
