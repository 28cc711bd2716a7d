"""A text record's header is read as a person would read it, or refused."""

import numpy as np
import pytest

import pilefem as pf

TIMES = 0.01 * np.arange(60)
VALUES = np.round(0.3 * np.sin(19 * TIMES), 6)
COLUMNS = {"n": np.arange(1, 61), "t": TIMES, "a": VALUES, "A": 100 * VALUES}
G = 9.80665


def read(folder, header, columns, **keys):
    rows = zip(*(COLUMNS[name] for name in columns), strict=True)
    body = "\n".join(", ".join(f"{value:.8g}" for value in row) for row in rows)
    (folder / "record").write_text(f"{header}\n{body}\n", encoding="utf-8")
    return pf.read_motion(folder / "record", **keys)


@pytest.mark.parametrize(
    ("header", "columns", "keys", "size"),
    [
        ("No,time (s),acc (gal)", "nta", {}, 0.01),
        ("time (s),step,acc (gal)", "tna", {}, 0.01),
        ("Nr,Zeit,a [cm/s²]", "nta", {}, 0.01),
        ("", "nta", {"units": "m/s2"}, 1),
        ("time,acc (g/10)", "ta", {}, G / 10),
        ("time,acc (0.1 gal)", "ta", {}, 1e-3),
        ("time,acc (0.1 gal)", "ta", {"units": "gal"}, 1e-3),
        ("time,acc (10^-3 m/s2)", "ta", {}, 1e-3),
        ("time,acc (×10⁻³ m/s²)", "ta", {}, 1e-3),
        ("time,acc [1e-3 g]", "ta", {}, G / 1000),
        ("time,acc (mg)", "ta", {}, G / 1000),
        ("time,acc (mm/s2)", "ta", {}, 1e-3),
        ("time,acc (µm/s2)", "ta", {}, 1e-6),
        ("time,NS (m/s2),EW (gal)", "taA", {"component": "EW"}, 1),
        ("# PGA (g): 0.31\ntime,acc", "ta", {"units": "m/s2"}, 1),
        ("# scaled to 3.1 m/s2\ntime,acc (g)", "ta", {}, G),
        ("# shear wave velocity (m/s): 300", "ta", {"units": "g"}, G),
        ("# NPTS= 60, DT= 0.01\ntime (s),acc (g)", "ta", {}, G),
        ("NPTS= 60, DT= 0.01", "ta", {"units": "g"}, G),
        ("NPTS= 60, DT= 0.01\nacc (gal)", "a", {}, 0.01),
        ("acc (gal)\nNPTS= 60, DT= 0.01", "a", {}, 0.01),
        ("units of g/10\nNPTS= 60, DT= 10 ms", "a", {}, G / 10),
    ],
)
def test_read(tmp_path, header, columns, keys, size):
    motion = read(tmp_path, header, columns, **keys)
    assert motion.time_step == pytest.approx(0.01)
    np.testing.assert_allclose(motion.acceleration, size * VALUES, rtol=1e-6)


@pytest.mark.parametrize(
    ("header", "columns", "keys", "message"),
    [
        ("# PGA (g): 0.31\ntime,acc", "ta", {}, "does not state units"),
        ("time,acc (g x 10)", "ta", {}, "unclear"),
        ("time,acc*1000 (g)", "ta", {}, "unclear"),
        ("time,acc (0.5 gal)", "ta", {}, "unclear"),
        ("acc (gal)\nNPTS= 60, DT= 0.01", "a", {"units": "g"}, "file states gal"),
        ("# Velocity record in cm/s", "ta", {"units": "gal"}, "file of accelerations"),
        ("# Displacement record", "ta", {"units": "gal"}, "file of accelerations"),
        ("velocity (cm/s)\nNPTS= 60, DT= 0.01", "a", {"units": "gal"}, "file of accelerations"),
        ("No,time", "nt", {"units": "gal"}, "only times"),
    ],
)
def test_refused(tmp_path, header, columns, keys, message):
    with pytest.raises(pf.InputError, match=message):
        read(tmp_path, header, columns, **keys)
