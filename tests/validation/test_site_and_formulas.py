"""The validation table's rows for site response, highway springs and the quick methods."""

import pytest
from validation import formulas, highway_springs, site_response


@pytest.mark.filterwarnings("ignore::pilefem.ModelWarning")
@pytest.mark.parametrize(
    "rows",
    [
        formulas.rows,
        highway_springs.rows,
        site_response.uniform_layer_rows,
        pytest.param(
            site_response.shake_rows,
            marks=pytest.mark.skipif(not site_response.SHAKE.exists(), reason="no SHAKE91 files"),
        ),
    ],
    ids=["formulas", "highway springs", "uniform layer", "SHAKE91"],
)
def test_rows_are_within_their_tolerances(rows):
    for row in rows():
        kind = "abs" if row.absolute else "rel"
        assert row.ours == pytest.approx(row.reference, **{kind: row.tolerance}), row.quantity
