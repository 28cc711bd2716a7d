"""The result of a stochastic study."""

from typing import Any

from pilefem.results.result import Result
from pilefem.results.table import Table


class StochasticResult(Result):
    """Every sample of a study, and the estimates from them. Intervals have 95% confidence."""

    @property
    def statistics(self) -> dict[str, dict[str, Any]]:
        """By response: mean, cov, std, quantiles, their intervals and the lognormal fit."""
        return dict(self.summary["statistics"])

    @property
    def reliability(self) -> dict[str, dict[str, Any]]:
        """By limit state: probability, reliability_index and their intervals."""
        return dict(self.summary["reliability"])

    @property
    def sensitivity(self) -> Table:
        """Spearman's rank correlation of each input with each response, strongest first."""
        return self.tables["sensitivity"]

    @property
    def samples(self) -> Table:
        """The number, responses and inputs of every sample that was solved."""
        return self.tables["samples"]

    @property
    def failed_samples(self) -> dict[int, str]:
        """The cause of each sample that was not. Their inputs are in the table of this name."""
        table = self.tables.get("failed_samples")
        if table is None:
            return {}
        return dict(zip(table["sample"].tolist(), table["cause"].tolist(), strict=True))
