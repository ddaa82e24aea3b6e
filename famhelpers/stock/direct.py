"""The stock method put to a survey that has whole histories, beside the life table of the same spells."""

import warnings
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from numpy.typing import ArrayLike

from famhelpers.asking import Edition, in_whole_lives
from famhelpers.caveats import Caveat, Flag, few_clusters, flagged
from famhelpers.design import SurveyDesign
from famhelpers.errors import DataWarning, InputError
from famhelpers.estimates import Linearised, Term, over_completions
from famhelpers.estimates.small_cells import MIN_AT_RISK
from famhelpers.lifetables import Episodes
from famhelpers.lifetables.curves import SUMMARIES, ProductLimit
from famhelpers.lifetables.intervals import with_intervals
from famhelpers.months import Floats, Integers
from famhelpers.results import Result
from famhelpers.stock.caveats import spell_flags
from famhelpers.stock.curves import CLOCKS, Curves
from famhelpers.stock.fit import quiet_fit
from famhelpers.stock.flows import smooth_flows
from famhelpers.stock.likelihood import StepHazard, maximise
from famhelpers.stock.result import StockFit, with_interval
from famhelpers.stock.spells import LoneParentSpells, spells_of
from famhelpers.survey import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST_IN_STOCK = 100
_METHODS = ["stock", "life_table", "difference"]
_DURATIONS = ["median", "years_spent"]


@dataclass(frozen=True, eq=False, repr=False)
class DirectComparison(Result):
    """Two estimates of the same survival curve. Get them from `compare_with_life_table`.

    In `to_long()`, the measures "survival", "median" and "years_spent" are given for each `method`: "stock" (with
    the calendar clock), "life_table" and their "difference".

    Attributes:
        curves: By years since the end of the year of entry: stock, direct and their difference, each with its
            _lower and _upper, as shares of the spells that outlast the year of entry.
        durations: By method, in exact years and for all spells: the median, and years_spent within the
            horizon. The rows are life_table (monthly), paper (last spells, smoothed flows, exact clock),
            all_spells (unsmoothed) and calendar (the same with the calendar clock).
        fit: The fit behind the stock's curve. It is to the mean over the completions of the dates.
        source: The survey and the sex.
        caveats: Those of the spells, as far as the horizon.
    """

    curves: pd.DataFrame
    durations: pd.DataFrame
    fit: StockFit
    source: str
    caveats: tuple[Caveat, ...] = ()
    _errors: Linearised | None = None  # of the long rows
    _by_cell: pd.DataFrame = field(default_factory=pd.DataFrame)  # the long rows' caveats and bias

    _main, _axis = ("survival",), "Duration"

    def _long(self) -> pd.DataFrame:
        assert self._errors is not None
        return _long_rows(self._errors, len(self.curves) - 1).assign(**self._by_cell)

    def _title_of(self, measure: str | None) -> str:
        if measure not in _DURATIONS:
            return self._title
        return f"Spells of lone parenthood, from the stock and by life table: {str(measure).replace('_', ' ')}"

    def _closes_at(self, measure: str | None) -> float | None:
        return len(self.curves) - 1 if measure == "years_spent" else None

    def _behind(self) -> ArrayLike:
        """The life table's counts are not kept, so only the stock's estimates can be checked."""
        return np.where(self._long()["method"] == "stock", self.fit._behind(), np.nan)[:, None]

    def _linearised(self, columns: list[pd.DataFrame]) -> list[Linearised] | None:
        return None if self._errors is None else [self._errors[rows.index] for rows in columns]

    @property
    def caption(self) -> str:
        return (
            "Percent of spells still in progress, by years since the end of the year of entry, with 95% "
            f"intervals. Source: {self.source}."
        )

    def to_frame(self) -> pd.DataFrame:
        return self.curves

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from famhelpers.plots.stock import plot_against_life_table

        return plot_against_life_table(self, ax)

    def _shown(self) -> pd.DataFrame:
        percent = 100 * self.curves.iloc[1::2]
        headings = {"stock": "From the stock", "direct": "Life table", "difference": "Difference"}
        shown = {heading: with_interval(percent, name) for name, heading in headings.items()}
        return pd.DataFrame(shown).rename(index=lambda t: f"After {t} year{'s' * (t > 1)}").rename_axis(None)


def compare_with_life_table(
    spells: LoneParentSpells | Survey | Edition,
    horizon: int = 15,
    replicates: int = 100,
    seed: int = 0,
    *,
    by: str | pd.Series | None = None,
) -> Any:
    """Estimate durations from the spells in progress alone, and from the life table of all spells.

    Both curves count a duration as a difference of years, and both start at the end of the year of entry,
    since a stock never sees the spells that end before that. The flows are all the survey's entries,
    unsmoothed. Each bootstrap replicate redraws clusters once for stock, flows and life table, so the
    interval of the difference allows for their sharing respondents. Where dates were drawn, the estimates are
    means over the draws, and the intervals include their spread.

    Args:
        spells: From `lone_parent_spells`; or a survey or an edition, for its women's.
        horizon: Years to follow.
        replicates: Behind the standard errors.
        seed: Of the replicates.
        by: "reason" for entry, a covariate, "cohort" or a Series.

    Returns:
        A `DirectComparison`, or with `by` one for each level.
    """
    spells, by = spells_of(spells), in_whole_lives(spells, by)
    if by is not None:
        return spells._by(by, lambda own: compare_with_life_table(own, horizon, replicates, seed))
    records, stock, survey = spells.records, spells._stock(), spells.survey
    seniority = spells.survey_year - records["start_year"].to_numpy()
    if len(stock) < FEWEST_IN_STOCK:
        raise InputError(
            f"{spells.source}: {len(stock)} lone parents at interview are too few for the stock method; "
            f"the comparison needs {FEWEST_IN_STOCK}."
        )
    if horizon not in range(1, seniority.max()) or replicates < 20:
        raise InputError(
            f"{spells.source}: give a horizon of 1 to {seniority.max() - 1} years and 20 or more replicates."
        )
    fit = quiet_fit(spells)
    for doubt in fit.doubts:
        warnings.warn(doubt, DataWarning, stacklevel=2)

    both = [_BothMethods.of(one, fit.steps, horizon) for one in spells.completions]
    weight, design, parents = survey.persons["weight"].to_numpy(float), survey.design, records["person"].to_numpy()
    streams = np.random.default_rng(seed).spawn(replicates)
    resampled = np.array(Parallel()(delayed(both[0].replicate)(weight, design, random) for random in streams))
    term = Term.of_draws(resampled, ("bootstrap", seed, replicates), survey, parents)
    errors, freedom = over_completions(both, lambda one: one(weight), term), design.freedom_among(parents)
    rows, curves = _long_rows(errors, horizon), dict[str, Floats]()
    for name, (_, own) in zip(
        ("stock", "direct", "difference"), rows.dropna(subset="x").groupby("method", sort=False), strict=True
    ):
        ends = {name: "estimate", f"{name}_lower": "lower", f"{name}_upper": "upper"}
        curves |= {heading: own[column].to_numpy() / 100 for heading, column in ends.items()}
    table = pd.DataFrame(curves).rename_axis("years")
    found = rows[rows["x"].isna()].pivot(index="method", columns="measure", values="estimate")[_DURATIONS]
    paper, all_spells = np.mean([_on_the_exact_clock(one, horizon) for one in spells.completions], axis=0)
    methods = pd.Index(["life_table", "paper", "all_spells", "calendar"], name="method")
    durations = pd.DataFrame(
        np.array([found.loc["life_table"], paper, all_spells, found.loc["stock"]]), methods, _DURATIONS
    )
    flags = [*spell_flags(survey, records, rows, horizon), *map(Flag, few_clusters(freedom))]
    return flagged(DirectComparison(table, durations, fit, spells.source, (), errors), rows, flags)


def _long_rows(errors: Linearised, horizon: int) -> pd.DataFrame:
    cells = [*(("survival", year) for year in range(horizon + 1)), *((name, np.nan) for name in _DURATIONS)]
    rows = pd.DataFrame([(method, *cell) for method in _METHODS for cell in cells], columns=["method", "measure", "x"])
    is_gap, is_curve = rows["method"] == "difference", rows["measure"] == "survival"
    rows = rows.join(errors.frame()).assign(unit=np.where(is_curve, np.where(is_gap, "points", "percent"), "years"))
    rows["se"] = rows["se"].where(rows["estimate"].notna())
    return rows.assign(lower=rows["lower"].clip(-100 * is_gap), upper=rows["upper"].clip(upper=100))


@dataclass(frozen=True, eq=False)
class _BothMethods:
    """Each spell's seniority and whole `years` so far, which equal the seniority if it goes on, and its months."""

    model: StepHazard
    seniority: Integers
    years: Integers
    monthly: Episodes
    horizon: int

    @classmethod
    def of(cls, spells: LoneParentSpells, steps: tuple[int, ...], horizon: int) -> "_BothMethods":
        records = spells.records
        seniority = spells.survey_year - records["start_year"].to_numpy()
        model = StepHazard(np.array(steps), np.zeros((1, 0)), "log", max(int(seniority.max()), horizon, steps[-1] + 1))
        years = np.minimum(records["end_year"] - records["start_year"], seniority).to_numpy(np.int64)
        months = np.minimum(records["end"], records["observed_until"] - 1) - records["start"]
        monthly = Episodes(records["person"], np.zeros(len(records)), months, np.isfinite(records["end"]))
        return cls(model, seniority, years, monthly, horizon)

    def __call__(self, weight: Floats, fewest: int = MIN_AT_RISK) -> Floats:
        """The long rows' estimates under these weights of respondents."""
        ongoing, own = self.years == self.seniority, weight[self.monthly.person]
        counts, entries = (
            np.bincount(self.seniority - 1, values, self.model.span)[None, :].astype(float)
            for values in (own * ongoing, own)
        )
        parameters = maximise(self.model, counts, entries).parameters
        curve = np.exp(self.model.exposure @ self.model.log_stay(parameters)[0][0])[: self.horizon + 1]
        # P(T >= t) in calendar years is the average of exact survival over the year before t.
        calendar = Curves(self.model, parameters, CLOCKS["calendar"])
        stock = np.r_[100 * curve, calendar.median, calendar.survival[0, 1 : self.horizon + 1].sum()]

        # A spell that goes on was at risk in every year before the survey's, and no later.
        last_year = self.years - ongoing
        kept = (last_year >= 1) & (own > 0)
        # Every exit is put in its year's last month, which makes the monthly table a yearly one.
        months = 12 * last_year[kept] - 1
        episodes = Episodes(np.arange(len(months)), 0 * months, months, ~ongoing[kept])
        yearly = ProductLimit(episodes, own[kept], self.horizon, fewest).statistics[:-2]
        table = ProductLimit(self.monthly[own > 0], weight, self.horizon, fewest)
        estimates = with_intervals([table], None, None)
        summary = dict(zip(SUMMARIES, table.summary(estimates.values, estimates.monthly)[:, 0], strict=True))
        # The life table dates an event of month t at t + 1/2, but a spell that ends then lasted t months.
        durations = summary["median_interpolated"] - 1 / 24, summary["truncated_mean"] - table.monthly[-1] / 24
        direct = np.r_[100 * (1 - yearly), durations]
        return np.concatenate([stock, direct, stock - direct])

    def replicate(self, weight: Floats, design: SurveyDesign, random: np.random.Generator) -> Floats:
        return self(weight * design.resampled(random)[design.cluster], fewest=1)


def _on_the_exact_clock(spells: LoneParentSpells, horizon: int) -> list[tuple[float, float]]:
    """One completion's median and years spent, with the paper's flows and with those of all spells."""
    alone = replace(spells, draws=())
    each = (smooth_flows(alone.flows(last_only=True)), alone.flows())
    fits = [quiet_fit(alone._stock(), flows, alone.survey_year) for flows in each]
    return [(fit.median, float(np.trapezoid(fit.survival.reindex(range(horizon + 1))))) for fit in fits]
