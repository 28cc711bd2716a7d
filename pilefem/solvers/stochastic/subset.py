"""Subset simulation: a small probability as a product of larger conditional ones.

The method is that of Au and Beck, "Estimation of small failure probabilities in high dimensions
by subset simulation". Chains move by conditional sampling in standard normal space, with a step
that adapts toward an acceptance rate of 0.44 (Papaioannou and others, "MCMC algorithms for
subset simulation").
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pilefem._core.arrays import Array
from pilefem._core.memory import require_memory
from pilefem.solvers.stochastic.sampling import generator, scores_of

_CHAIN_LENGTH = 10  # so each level is a tenth as likely as the one before
_MOST_LEVELS = 12
_ACCEPTANCE = 0.44

Margins = Callable[[Array, int], Array]
"""Solves some samples of a level. Failure is a negative margin, and −inf an unsolved sample."""


class Level(NamedTuple):
    """The margin that bounds the next level, the chance of being below it, and the CoV of that."""

    threshold: float
    probability: float
    cov: float
    unsolved_share: float


def subset_simulation(margins_of: Margins, seed: int, count: int, size: int) -> list[Level]:
    """Levels of `count` samples each. The last threshold is 0 if failure was reached."""
    require_memory(24.0 * count * size, "subset simulation", "use fewer samples or variables")
    scores = np.array(list(scores_of("subset", seed, count, size)))
    margins, chains = margins_of(scores, 0), np.arange(count)
    levels: list[Level] = []
    step = 0.6
    while True:
        threshold = _next_threshold(margins)
        inside = margins < threshold
        if not inside.any():  # the response has stopped changing: the rule of three bounds it
            return [*levels, Level(np.inf, 3 / count, 0.0, 0.0)]
        unsolved = float(np.isinf(margins[inside]).mean())
        levels.append(Level(threshold, float(inside.mean()), _cov(inside, chains), unsolved))
        if threshold == 0 or len(levels) == _MOST_LEVELS:
            return levels
        random = generator(seed, 2, len(levels))
        seeds = random.permutation(np.flatnonzero(inside))
        walk = _Walk(scores[seeds], margins[seeds], threshold, step)
        scores, margins, chains = walk.run(margins_of, len(levels), count, random)
        step = walk.step


def _next_threshold(margins: Array) -> float:
    ordered = np.sort(margins)
    rank = len(margins) // _CHAIN_LENGTH
    if ordered[rank] < 0:
        return 0.0
    # Among equal margins a threshold would select nothing: move up to the next different one.
    rank = max(rank, int(np.searchsorted(ordered, ordered[0], side="right")))
    return float(ordered[min(rank, len(margins) - 1)])


def _cov(inside: Array, chains: Array) -> float:
    """The CoV of the fraction inside, treating each chain as one independent observation."""
    excess = np.bincount(chains, inside - inside.mean())
    return float(np.sqrt(excess @ excess) / inside.sum())


class _Walk:
    """Markov chains that stay below a threshold, and all take their steps together."""

    def __init__(self, scores: Array, margins: Array, threshold: float, step: float) -> None:
        self._states = [(scores, margins)]
        self._threshold, self.step = threshold, step

    def run(
        self, margins_of: Margins, level: int, count: int, random: np.random.Generator
    ) -> tuple[Array, Array, Array]:
        """The scores, margins and chain numbers of `count` states, the seeds included."""
        while (missing := count - sum(len(margins) for _, margins in self._states)) > 0:
            scores, margins = (part[:missing] for part in self._states[-1])
            noise = random.standard_normal(scores.shape)
            proposed = np.sqrt(1 - self.step**2) * scores + self.step * noise
            found = margins_of(proposed, level)
            accepted = found < self._threshold
            self._states.append(
                (np.where(accepted[:, None], proposed, scores), np.where(accepted, found, margins))
            )
            change = (accepted.mean() - _ACCEPTANCE) / np.sqrt(len(self._states) - 1)
            self.step = min(self.step * float(np.exp(change)), 1.0)
        all_scores, all_margins = zip(*self._states, strict=True)
        chains = np.concatenate([np.arange(len(each)) for each in all_margins])
        return np.concatenate(all_scores), np.concatenate(all_margins), chains
