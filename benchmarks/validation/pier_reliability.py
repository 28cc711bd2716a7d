"""The pier on uncertain springs against Tables 4 and 5 of Akiyama and Suzuki.

The borings, sections and record are reconstructed, so the rows are for information. The study is
that of examples/pier_reliability_study.py.
"""

import runpy
import warnings
from collections.abc import Iterator
from pathlib import Path

import pilefem as pf
from validation.row import Row

_EXAMPLE = Path(__file__).parents[2] / "examples" / "pier_reliability_study.py"
_SAMPLES = 1000
_PAPER = "Akiyama and Suzuki"


def rows() -> Iterator[Row]:
    example = runpy.run_path(str(_EXAMPLE))
    sites, scatter = example["SITES"], example["BLOW_COUNT_COV"]
    capacity = [
        pf.capacity_cov(example["reconstructed"](site), 1.2, site.depth + 1.2, scatter)
        for site in sites.values()
    ]
    yield Row("Least CoV of capacity on four grounds", f"{_PAPER}, Table 4", 0.221, min(capacity))
    yield Row("Greatest CoV of capacity on them", f"{_PAPER}, Table 4", 0.281, max(capacity))
    for name, site in sites.items():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pf.ModelWarning)  # the design motion strains the soil
            result, halved = (example["study"](site, each, _SAMPLES) for each in (1.0, 0.5))
        for response in example["RESPONSES"]:
            label = f"Ground {name}, {response.replace('_', ' ')}, {_SAMPLES} samples"
            pairs = zip(getattr(site, response), example["ratios"](result, response), strict=True)
            for word, pair in zip(("mean ÷ mean-spring run", "CoV"), pairs, strict=True):
                yield Row(f"{label}: {word}", f"{_PAPER}, Table 5", *pair)
            covs = (example["ratios"](each, response)[1] for each in (result, halved))
            yield Row(f"{label}: CoV with halved input scatter", "ours with full scatter", *covs)
