"""One curve from episodes of the user's own."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from famhelpers.caveats import Caveat, few_clusters, few_events
from famhelpers.design import SurveyDesign
from famhelpers.errors import InputError
from famhelpers.estimates.small_cells import MIN_AT_RISK
from famhelpers.lifetables.curves import SUMMARIES, ProductLimit
from famhelpers.lifetables.episodes import Episodes
from famhelpers.lifetables.intervals import with_intervals
from famhelpers.results import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ESTIMATES = ["estimate", "se", "lower", "upper"]


@dataclass(frozen=True, eq=False, repr=False)
class LifeTable(Result):
    """One cumulative curve.

    Attributes:
        curve: By exact years x: estimate, se, lower and upper in percent, and at_risk, the unweighted number
            at risk in the last month that the value counts. Values after the curve stops are NaN.
        summary: Means and quantiles in years, with intervals where they have one.
        months: The table behind the curve, by month of the clock.
    """

    curve: pd.DataFrame
    summary: pd.DataFrame
    months: pd.DataFrame
    title: str
    caveats: tuple[Caveat, ...] = ()
    _cases: np.ndarray | None = None  # the unweighted events before each month

    @property
    def caption(self) -> str:
        return self.title

    def to_frame(self) -> pd.DataFrame:
        return self.curve

    _main = ("cumulative",)

    def _long(self) -> pd.DataFrame:
        curve = self.curve.reset_index().assign(measure="cumulative", unit="percent")
        return pd.concat([curve, self.summary.reset_index().assign(unit="years")], ignore_index=True)

    def _behind(self) -> ArrayLike:
        """A mean rests on the whole curve, and a quantile on the years up to it."""
        if self._cases is None:
            return np.nan
        years, summary = self.curve.index[-1], self.summary["estimate"]
        reach = np.where(summary.index.str.endswith("mean"), years, np.ceil(summary.fillna(0) - 1e-9)).astype(int)
        year = np.append(self.curve.index, reach)
        cases, share = self._cases[12 * year], np.nan_to_num(self.curve["estimate"].to_numpy()[year] / 100)
        others = np.divide(cases * (1 - share), share, out=np.full(len(year), np.inf), where=share > 0)
        return np.column_stack([cases, np.ceil(others - 1e-6), self.curve["at_risk"].to_numpy()[year]])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from famhelpers.plots.lifetables import plot_curves

        return plot_curves({"": self.curve}, self.title, "Years since the origin", None, ax, self.caveats)


def life_table(
    episodes: Episodes,
    weight: ArrayLike | None = None,
    design: SurveyDesign | None = None,
    horizon: int | None = None,
    *,
    cause: int = 1,
    min_at_risk: int = MIN_AT_RISK,
    level: float | None = 0.95,
    title: str = "Cumulative percent with the event",
) -> LifeTable:
    """The cumulative percent who experience `cause`, with any other causes competing (Aalen-Johansen).

    Args:
        episodes: Who was at risk when.
        weight: One weight per respondent, indexed by `episodes.person`; equal if None.
        design: The survey's strata and clusters; if None, each respondent is a cluster.
        horizon: How many years to follow; by default, as far as the episodes go.
        cause: The event whose curve is wanted.
        min_at_risk: The curve stops at the first month with fewer episodes at risk.
        level: The intervals' confidence level; None skips them.
        title: What the table and its figure are called.
    """
    respondents = int(episodes.person.max(initial=-1)) + 1
    weights = np.ones(respondents) if weight is None else np.ascontiguousarray(weight, dtype=float)
    if weights.ndim != 1 or len(weights) < respondents or (design and len(design.cluster) < respondents):
        raise InputError(f"The episodes name {respondents:,} respondents; give a weight and cluster for each.")
    if len(weights) and not 0 < weights.min() <= weights.max() < np.inf:
        raise InputError("Weights must be positive numbers. Remove the respondents who have none.")
    if design is None and level is not None:
        design = SurveyDesign(np.arange(len(weights), dtype=np.int32), np.zeros(len(weights), dtype=np.int8))
    years = int(episodes.exit.max(initial=0)) // 12 + 1 if horizon is None else horizon
    if not 1 <= years <= 150 or cause < 1:
        raise InputError(f"Give a horizon of 1 to 150 years (not {years}) and a cause of 1 or more.")
    fit = ProductLimit(episodes, weights, years, min_at_risk, cause=cause)
    values, monthly, freedom = with_intervals([fit], design, level)
    curve = pd.DataFrame(100 * values[:-2], columns=ESTIMATES).assign(at_risk=fit.number[fit.last]).rename_axis("x")
    summary = pd.DataFrame(fit.summary(values, monthly), pd.Index(SUMMARIES, name="measure"), ESTIMATES)
    leaving = fit.counts.leaving
    steps = {
        "at_risk": fit.number,
        "weight_at_risk": fit.exposed,
        "events": leaving[cause],
        "competing_events": leaving[1:].sum(axis=0) - leaving[cause],
        "hazard": np.where(fit.usable, fit.hazard[cause - 1], np.nan),
        "survival": np.where(fit.usable, fit.survival * fit.staying, np.nan),
        "cumulative": monthly,
    }
    caveats: tuple[Caveat, ...] = ()
    if design is not None and freedom is not None:
        caveats = () if design.is_simple else few_clusters(freedom)
        caveats += few_events(int(fit.counts.exits[cause, fit.usable].sum()))
    months, cases = pd.DataFrame(steps, pd.RangeIndex(12 * years, name="month")), fit.counts.exits[cause] * fit.usable
    return LifeTable(curve, summary, months, title, caveats, np.append(0, np.cumsum(cases)))
