"""Every record format gives the same motion, and damage is refused."""

import contextlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pilefem as pf
from pilefem.io.records import describe_record

MOTIONS = Path(__file__).parents[3] / "shared" / "data" / "motions"
needs_data = pytest.mark.skipif(not MOTIONS.exists(), reason="the real records are not here")
GAL = np.round(120.5 * np.sin(np.arange(40) * np.pi / 5), 2)  # its mean is zero


def wrapped(values, form, count):
    rows = np.reshape(values, (-1, count))
    return "".join("".join(format(value, form) for value in row) + "\n" for row in rows)


def peer(sizes):
    return f"PEER\nAn event\nACCELERATION TIME SERIES IN UNITS OF G\n{sizes}\n" + wrapped(
        GAL / 980.665, "14.7E", 5
    )


def nied(direction):
    return (
        "Origin Time       2020/01/01 00:00:00\nStation Code      ABC001\n"
        "Sampling Freq(Hz) 20Hz\nDuration Time(s)  2\n"
        f"Dir.              {direction}\nScale Factor      2000(gal)/200000\n"
        "Max. Acc. (gal)   114.600\nMemo.\n" + wrapped(100 * GAL + 2500, "9.0f", 8)
    )


def smc():
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[15:17], reals[1] = (2, 40), 20
    data = wrapped(GAL, "11.4E", 8).replace("E+0", "E+").replace("E-0", "E-")
    header = "2 CORRECTED ACCELEROGRAM\n" + "*\n" * 10 + wrapped(integers, "10d", 8)
    return header + wrapped(reals, "15.7E", 5) + "| a comment\n| 1 2 3\n" + data


COLUMNS = "".join(f"{0.05 * step:.2f},{value}\n" for step, value in enumerate(GAL))
SAMPLES = {
    "PEER": peer("NPTS=   40, DT=   .0500 SEC,"),
    "PEER old": peer("  40   0.0500   NPTS, DT"),
    "PEER filtered": peer("NPTS=  40, DT= .05000 SEC, 0 POLE @ 25.0 HZ"),
    "K-NET": nied("E-W"),
    "KiK-net": nied("4"),
    "JMA": "SITE CODE= 123神戸\n SAMPLING RATE= 20Hz\n UNIT  = gal(cm/s/s)\n NS,EW,UD\n"
    + "".join(f"{value},{value / 2:.3f},0.000\n" for value in GAL),
    "SMC": smc(),
    "ESM": "EVENT_NAME: A\nSAMPLING_INTERVAL_S: 0.050000\nNDATA: 40\nSTREAM: HNE\n"
    "UNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER5:\n" + wrapped(GAL, ".6f", 1),
    "text": "time,acc (gal)\n" + COLUMNS,
    "text German": "Zeit;a [cm/s²]\n" + COLUMNS.replace(",", ";").replace(".", ","),
    "text spaces": "# a title\n# time (s)  acc (cm/s/s)\n" + COLUMNS.replace(",", "  "),
    "text commas": "dt = 0,05 s, in gal\n" + wrapped(GAL, ".2f", 1).replace(".", ","),
    "text wrapped": "No. of points: 40, DT = 50 ms, units: gal\n" + wrapped(GAL, "9.2f", 8),
}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("records") / "record"


def read(file, text, **keys):
    file.write_text(text, encoding="utf-8")
    return pf.read_motion(file, **keys)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("change", [str, str.lower, lambda text: text.replace("\n", " \r\n\r\n")])
def test_formats(file, name, change):
    motion = read(file, change(SAMPLES[name]))
    assert describe_record(file)["format"] == name.split()[0]
    assert motion.time_step == pytest.approx(0.05)
    np.testing.assert_allclose(motion.acceleration, GAL / 100, atol=1e-6)


@pytest.mark.parametrize("name", ["PEER", "PEER old", "K-NET", "SMC", "ESM", "text wrapped"])
def test_a_truncated_record_is_refused_with_both_counts(file, name):
    with pytest.raises(pf.InputError, match=r"states 40 points.*holds (32|35|39)"):
        read(file, "".join(SAMPLES[name].splitlines(keepends=True)[:-1]))


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (COLUMNS, {}, "does not state units"),
        ("acc (g)\n0.1\n0.2\n", {}, "does not state time_step"),
        (SAMPLES["PEER"], {"units": "gal"}, "file states g"),
        (SAMPLES["PEER"], {"time_step": 0.01}, "step is 0.05"),
        (SAMPLES["PEER"][:-5], {}, "last value.*cut short"),
        (SAMPLES["PEER"].replace("ACCELERATION", "VELOCITY"), {}, "file of accelerations"),
        (SAMPLES["ESM"].replace("ACCELERATION", "DISPLACEMENT"), {}, "file of accelerations"),
        ("time,v (cm/s)\n" + COLUMNS, {"units": "gal"}, "not an acceleration"),
        (SAMPLES["text"].replace("0.50,", "0.55,"), {}, "line 12.*equal steps"),
        (SAMPLES["text"].replace("0.00,", "NaN,"), {}, "line 2: got 'NaN'"),
        ("40\n" + wrapped(GAL, ".2f", 1), {}, "line 1: 40 looks like a count"),
        (SAMPLES["JMA"][:-8], {}, "line 44: has 2 values"),
        (SAMPLES["JMA"], {"component": "N"}, "holds NS, EW, UD"),
        (wrapped(GAL, "9.2f", 8), {"units": "gal", "time_step": 0.05}, "first is not time"),
    ],
)
def test_refusals_name_the_cause(file, text, keys, message):
    with pytest.raises(pf.InputError, match=f"record.*{message}"):
        read(file, text, **keys)


def test_what_the_file_lacks_can_be_given(file):
    assert read(file, "0.1\n-0.2\n", units="g", time_step=0.01).peak == pytest.approx(1.96133)
    assert read(file, SAMPLES["JMA"], component="ew").peak == pytest.approx(GAL.max() / 200)


@needs_data
@pytest.mark.parametrize(
    ("name", "points", "step", "peak"),
    [
        ("RSN1106_KOBE_KJM000.AT2", 7500, 0.02, 8.181),
        ("NIS090.AT2", 4096, 0.01, 4.930),
        ("elcentro_chopra.csv", 1560, 0.02, 3.127),
        ("AOM0081801241951.NS", 13800, 0.01, 0.3619),
        ("JMA_Q4149CF2.csv", 30000, 0.01, 3.270),
    ],
)
def test_real_records(name, points, step, peak):
    found = describe_record(MOTIONS / name)
    assert (found["points"], found["dt"], float(f"{found['peak']:.4g}")) == (points, step, peak)


PIECES = st.sampled_from([*',;"\n\t #(-.0e=', "1e999", "9" * 400, "", "NPTS", "\n\n"])
EDITS = st.lists(st.tuples(st.integers(0, 1500), st.integers(0, 400), PIECES), max_size=4)


@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::pilefem.ModelWarning")
@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(list(SAMPLES)), EDITS, st.booleans())
def test_a_mangled_record_is_read_or_refused(file, name, edits, small):
    text = SAMPLES[name]
    for start, length, piece in edits:
        start %= len(text) + 1
        text = text[:start] + piece + text[start + (length % 3 if small else length) :]
    with contextlib.suppress(pf.InputError):
        assert np.isfinite(read(file, text).peak)
