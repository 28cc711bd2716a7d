"""Akiyama and Suzuki's study of a pier on uncertain ground springs, beside their Table 5.

The pier, piles and motion are those of pier_monte_carlo.toml. The paper gives only a summary of
its four borings (Table 1), so they are reconstructed, all by one rule: equal layers, sand with
clay in every second layer of the upper half, and N rising with depth along an S-curve toward 48.
The N at the top and the depth of the rise are solved to give the period and mean N of Table 1.

The full study is 8,000 histories. Try it with --samples 50.
"""

import argparse
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

import pilefem as pf


class Site(NamedTuple):
    """Table 1, and from Table 5 the mean and CoV of each response."""

    period: float
    mean_blow_count: float
    depth: float
    layers: int
    curvature: tuple[float, float]
    tip_force: tuple[float, float]


SITES = {
    "II-1": Site(0.33, 28.55, 16.8, 11, (1.151, 0.539), (1.044, 0.100)),
    "II-2": Site(0.34, 17.07, 15.8, 9, (1.358, 0.563), (1.046, 0.093)),
    "II-3": Site(0.36, 23.26, 19.5, 14, (1.161, 0.392), (1.073, 0.073)),
    "II-4": Site(0.39, 14.78, 17.3, 12, (1.330, 0.473), (1.094, 0.100)),
}
RESPONSES = ("curvature", "tip_force")
BLOW_COUNT_COV = 0.3  # assumed; the paper does not give it


def reconstructed(site: Site) -> pf.Ground:
    """A boring with the period, mean N, depth and number of layers of Table 1."""
    position = (np.arange(site.layers) + 0.5) / site.layers
    soils = ["clay" if n % 2 and at < 0.5 else "sand" for n, at in enumerate(position)]

    def ground(top: float, rise: float) -> pf.Ground:
        counts = top + (48 - top) * expit((position - rise) / 0.08)
        thickness = site.depth / site.layers
        layers = [pf.spt_layer(*each, thickness) for each in zip(soils, counts, strict=True)]
        return pf.Ground([*layers, pf.spt_layer("sand", 50)], water_depth=1.5)

    def misses(shape: np.ndarray) -> list[float]:
        trial = ground(*shape)
        mean = np.mean([layer.blow_count for layer in trial.layers[:-1]])
        period = pf.formulas.highway.ground_period(trial)
        return [period / site.period - 1, mean / site.mean_blow_count - 1]

    return ground(*least_squares(misses, (3, 0.5), bounds=((0.5, 0), (40, 1.5))).x)


def study(site: Site, scatter: float, samples: int) -> pf.StochasticResult:
    """The piles reach one diameter into the base, and damping is set on the unvaried model."""
    case = pf.read_case(Path(__file__).with_name("pier_monte_carlo.toml"))
    piles = next(each for each in case.model.components if isinstance(each, pf.Piles))
    longer = piles.replace(length=site.depth + piles.diameter)
    components = [longer if each is piles else each for each in case.model.components]
    model = case.model.replace(ground=reconstructed(site), components=components)
    newmark = case.analysis.solver.replace(damping_frequencies=None)
    frequencies = newmark.solve(model).choices["damping_frequencies"]
    capacity = pf.capacity_cov(model.ground, longer.diameter, longer.length, BLOW_COUNT_COV)
    return case.analysis.replace(
        solver=newmark.replace(damping_frequencies=frequencies),
        variables=pf.highway_variables(capacity_cov=capacity, scatter=scatter),
        samples=samples,
    ).solve(model)


def ratios(result: pf.StochasticResult, response: str) -> tuple[float, float]:
    """The mean, as a ratio to the run with mean springs, and the CoV."""
    found = result.statistics[response]
    return found["mean"] / found["at_mean"], found["cov"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=int, default=1000)
    samples = parser.parse_args().samples
    warnings.simplefilter("ignore", pf.ModelWarning)  # printed below, with their ground
    print(f"Mean ÷ response with mean springs, and CoV, from {samples} samples")
    print(f"{'':17}{'paper':>14}{'ours':>14}{'CoVs halved':>14}{'failed':>9}")
    notes = []
    for name, site in SITES.items():
        results = [study(site, scatter, samples) for scatter in (1.0, 0.5)]
        failed = sum(result.summary["failed_samples"] for result in results)
        for response in RESPONSES:
            pairs = [getattr(site, response), *(ratios(result, response) for result in results)]
            numbers = "".join(f"{mean:8.3f}{cov:6.3f}" for mean, cov in pairs)
            print(f"{name:6}{response:11}{numbers}{failed:9}", flush=True)
        notes += [f"{name}: {warning}" for result in results for warning in result.warnings]
    print(*dict.fromkeys(notes), sep="\n")


if __name__ == "__main__":
    main()
