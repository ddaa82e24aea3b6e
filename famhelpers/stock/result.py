"""A fitted distribution of durations, with its intervals and checks."""

import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from famhelpers.caveats import Caveat
from famhelpers.errors import DataWarning, InputError
from famhelpers.estimates import Linearised
from famhelpers.months import Floats
from famhelpers.results import Result
from famhelpers.stock import intervals
from famhelpers.stock.curves import Counting, Curves
from famhelpers.stock.likelihood import CERTAIN_EXIT, Likelihood, StepHazard, inverse
from famhelpers.stock.sample import StockAndFlows
from famhelpers.survey import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class StockFit(Result):
    """Durations estimated from a stock. Get one from `fit_stock_durations`.

    `survival`, `hazard`, `median` and `mean` are those of the reference group, which has the first level
    of every covariate. `summary` and `curves` give every group, with intervals.

    Attributes:
        level: The coverage of the intervals.
        source: What the caption gives as the source.
        notes: How the tables were read, in sentences.
        doubts: The sentences that were issued as warnings.
        caveats: Those that came with the flows, and those of a stock with few clusters or few people in a group.
    """

    _model: StepHazard
    _sample: StockAndFlows
    _parameters: Floats
    _counting: Counting
    level: float
    source: str
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    _draws: Floats | None = None
    caveats: tuple[Caveat, ...] = ()
    _survey: Survey | None = None
    _by_cell: pd.DataFrame = field(default_factory=pd.DataFrame)  # the long rows' caveats and bias

    _main, _axis, _unstored = ("survival",), "Duration", ("_survey",)

    @property
    def steps(self) -> tuple[int, ...]:
        """The first duration of each step of the baseline hazard."""
        return tuple(self._model.steps.tolist())

    @property
    def survival(self) -> pd.Series:
        """P(T >= t) by whole years t, as far back as the flows go."""
        return pd.Series(self._reference.survival[0], self._durations, name="survival")

    @property
    def hazard(self) -> pd.Series:
        """P(T = t | T >= t) by whole years t."""
        return pd.Series(self._reference.hazard[0], self._durations, name="hazard")

    @property
    def median(self) -> float:
        """In years; NaN if more than half outlast the flows."""
        return float(self._reference.median[0])

    @property
    def mean(self) -> float:
        """In years. The last step's hazard goes on for ever, so the mean is infinite if that is zero."""
        return float(self._reference.mean[0])

    @property
    def log_likelihood(self) -> float:
        """At the estimates, with weights scaled to average 1."""
        stock = self._sample.stock
        total = special.xlogy(stock.weights, self._likelihood.shares).sum()
        return float(total * stock.people.sum() / stock.weights.sum())

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """Log relative risks, indexed "covariate=level": estimate, se, lower, upper and p_value."""
        first = len(self.steps)
        estimate = self._parameters[first:]
        if self._draws is None:
            _, se, lower, upper = self._errors[first:].centred(estimate).frame(self.level).to_numpy().T
        else:
            se = self._draws[:, first:].std(axis=0, ddof=1)
            lower, upper = intervals.percentile_bounds(self._draws[:, first:], self.level)
        ratio = np.divide(estimate, se, out=np.full(len(se), np.nan), where=se > 0)
        p_value = self._p_value(ratio**2, 1)
        return pd.DataFrame(
            {"estimate": estimate, "se": se, "lower": lower, "upper": upper, "p_value": p_value},
            pd.Index(self._sample.stock.groups.terms, name="term"),
        )

    @cached_property
    def summary(self) -> pd.DataFrame:
        """By group: people, mean_seniority, then mean and median, each with its _lower and _upper."""
        stock = self._sample.stock
        table = {
            "people": stock.people.sum(axis=1).round().astype(int),
            "mean_seniority": stock.weights @ np.arange(1, stock.span + 1) / stock.weights.sum(axis=1),
        }
        for measure in ("mean", "median"):
            table |= self._with_bounds(measure)
        return pd.DataFrame(table, stock.groups.labels)

    @cached_property
    def curves(self) -> pd.DataFrame:
        """By group and duration: hazard and survival, each with its _lower and _upper."""
        index = pd.MultiIndex.from_product([self._sample.stock.groups.labels, self._durations])
        return pd.DataFrame(self._with_bounds("hazard") | self._with_bounds("survival"), index)

    @property
    def seniorities(self) -> pd.DataFrame:
        """By group and seniority: the observed and the fitted share of the group's stock."""
        stock = self._sample.stock
        observed = stock.weights / stock.weights.sum(axis=1, keepdims=True)
        index = pd.MultiIndex.from_product([stock.groups.labels, self._durations[1:].rename("seniority")])
        return pd.DataFrame({"observed": observed.ravel(), "fitted": self._likelihood.shares.ravel()}, index)

    def bootstrap(self, replicates: int = 320, seed: int = 0) -> "StockFit":
        """The same estimates with percentile intervals.

        People are resampled, or clusters if the stock has them; flows that carry an error are redrawn from
        a normal distribution. Use `joblib.parallel_config` to spread the work: the result is the same.
        """
        if replicates < (fewest := round(2 / (1 - self.level)) - 1):
            raise InputError(f"replicates is {replicates}; {self.level:.0%} intervals need {fewest} or more.")
        draws, failed = intervals.bootstrap_draws(self._model, self._sample, replicates, seed)
        doubts = self.doubts
        if failed > replicates * (1 - self.level) / 2:
            doubts += (f"{failed} of {replicates} bootstrap fits did not converge. Use fewer steps or groups.",)
            warnings.warn(doubts[-1], DataWarning, stacklevel=2)
        resampled = replace(self, _draws=draws, doubts=doubts)
        vars(resampled)["_among"] = self._among
        return resampled

    def proportionality(self) -> pd.DataFrame:
        """Score tests of whether relative risks drift with the logarithm of duration.

        Returns:
            chi_square, degrees_of_freedom and p_value for each coefficient and, in the row "all", for all at
            once. Weights, clusters and the error of the flows are allowed for.
        """
        model, sample, parameters = self._model, self._sample, self._parameters
        terms, own = sample.stock.groups.terms, len(parameters)
        levels = parameters[: len(model.steps)]
        if not terms or ((levels > 0) & (levels < CERTAIN_EXIT)).sum() < 2:
            raise InputError("A test of proportionality needs covariates and two steps with a hazard between 0 and 1.")
        slopes = model.log_stay(parameters)[1]
        drift = slopes[:, :, len(levels) :] * np.log(model.steps + 1.0)[:, None]
        wider = np.concatenate([slopes, drift], axis=2)
        at = Likelihood(model, parameters, sample.stock.weights, sample.entries, wider)
        explained = at.information[own:, :own] @ inverse(at.information[:own, :own])
        net = np.hstack([-explained, np.eye(len(terms))])
        score, covariance = net @ at.gradient, net @ sample.score_errors(at).combined(covariance=True).variance @ net.T
        statistic = np.r_[score**2 / covariance.diagonal(), score @ inverse(covariance) @ score]
        freedom = np.r_[np.ones(len(terms), dtype=int), len(terms)]
        return pd.DataFrame(
            {
                "chi_square": statistic,
                "degrees_of_freedom": freedom,
                "p_value": self._p_value(statistic, freedom),
            },
            pd.Index([*terms, "all"], name="term"),
        )

    def stock_over_flow(self, last_flow: Literal["stock", "flows"] = "stock") -> pd.DataFrame:
        """By group: stock, last_flow and their ratio, a lower bound on the mean if entries never fell.

        Args:
            last_flow: "stock" counts those in the stock who started last year, as Table 3 of Costemalle
                (2017) does. That misses spells already over, so the ratio can pass the mean. "flows" takes
                last year's entries, which must then be by group and on the scale of the weights.
        """
        stock, flows = self._sample.stock, self._sample.flows
        if last_flow not in ("stock", "flows"):
            raise InputError(f"last_flow is {last_flow!r}; give 'stock' or 'flows'.")
        if last_flow == "flows" and (absent := set(stock.groups.values) - set(flows.covariates)):
            raise InputError(f"flows has no column {min(absent)!r}, so it gives no last flow by group.")
        last = (stock.weights if last_flow == "stock" else self._sample.entries)[:, 0]
        table = pd.DataFrame({"stock": stock.weights.sum(axis=1), "last_flow": last}, stock.groups.labels)
        return table.assign(ratio=table["stock"] / table["last_flow"].where(last > 0))

    @property
    def caption(self) -> str:
        method = "the likelihood" if self._draws is None else f"{len(self._draws)} bootstrap fits"
        flows = "take the flows as exact" if self._sample.flows.covariance is None else "include the flows' error"
        if (count := len(self._sample.stock.completions)) > 1:
            flows += f", and the spread over {count} completions of the dates"
        head = f"Durations in years, estimated from a stock. Source: {self.source}."
        bounds = f"The {100 * self.level:g}% intervals come from {method} and {flows}."
        return " ".join([head, bounds, self._counting.sentence, *self.notes, *self.doubts])

    def to_frame(self) -> pd.DataFrame:
        """`curves`, with group and duration as columns."""
        return self.curves.reset_index()

    def plot(
        self, ax: "Axes | None" = None, what: str = "survival", until: int = 20, label: str | None = None
    ) -> "Axes":
        """Draw each group's "survival", "hazard" or "seniorities" (observed and fitted) to `until` years.

        `label` names the one group of a fit without covariates, for sharing `ax` with other fits.
        """
        from famhelpers.plots.stock import plot_fit

        return plot_fit(self, ax, what, until, label)

    def _measure(self, curves: Curves, coefficients: Floats) -> dict[str, tuple[Floats, Floats]]:
        """Each measure of the long table, with its slopes."""
        risks, mean = np.exp(coefficients), np.where(np.isfinite(curves.mean), curves.mean, 0)
        return {
            "survival": (100 * curves.survival, 100 * curves.survival[..., None] * curves.log_survival_slopes),
            "hazard": (100 * curves.hazard, 100 * curves.hazard_slopes),
            "median": (curves.median, curves.median_slopes),
            "mean": (curves.mean, mean[:, None] * curves.log_mean_slopes),
            "relative_risk": (risks, risks[:, None] * np.eye(len(self._parameters))[len(self.steps) :]),
        }

    def _long_errors(self) -> Linearised:
        def flat(parameters: Floats) -> tuple[Floats, Floats]:
            found = self._measure(Curves(self._model, parameters, self._counting), parameters[len(self.steps) :])
            slopes = np.vstack([one.reshape(-1, len(parameters)) for _, one in found.values()])
            return np.concatenate([values.ravel() for values, _ in found.values()]), slopes

        values, slopes = flat(self._parameters)
        errors = intervals.moved(self._errors, slopes, np.where(np.isfinite(values), values, np.nan))
        if self._draws is None:
            return errors
        resampled = np.array([flat(parameters)[0] for parameters in self._draws])
        return errors.with_se(np.where(np.isfinite(resampled), resampled, np.nan).std(axis=0, ddof=1))

    def _long(self) -> pd.DataFrame:
        groups, ends, parts = self._sample.stock.groups, ["estimate", "lower", "upper"], []
        for measure in ("survival", "hazard", "median", "mean"):
            is_curve = measure in ("survival", "hazard")
            rows = pd.DataFrame(dict(zip(ends, self._with_bounds(measure).values(), strict=True))) * (
                100 if is_curve else 1
            )
            labels = (
                self.curves.index.to_frame(False, ["level", "x"])
                if is_curve
                else groups.labels.to_frame(False, "level")
            )
            parts.append(rows.join(labels).assign(measure=measure, unit="percent" if is_curve else "years"))
        rows = pd.concat(parts, ignore_index=True)
        rows = rows.assign(by=", ".join(groups.values)) if groups.terms else rows.drop(columns="level")
        if groups.terms:
            risks = np.exp(self.coefficients[ends]).reset_index().assign(measure="relative_risk", unit="ratio")
            rows = pd.concat([rows, risks], ignore_index=True)
        se = np.where(np.isfinite(rows["estimate"]), self._long_errors().combined().se, np.nan)
        return rows.assign(se=se, **self._by_cell)

    def _closes_at(self, measure: str | None) -> float | None:
        return self._counting.horizon or np.inf if measure == "mean" else None

    def _behind(self) -> ArrayLike:
        """Every value rests on every step, so on the fewest people in any step or group."""
        people = self._sample.stock.people
        step = np.searchsorted(self._model.steps, np.arange(1, people.shape[1] + 1), side="right")
        counts = np.append(np.bincount(step, people.sum(axis=0)), people.sum(axis=1))
        return counts[counts > 0].min()

    def _linearised(self, columns: list[pd.DataFrame]) -> list[Linearised]:
        errors = self._long_errors()
        return [errors[rows.index] for rows in columns]

    def _shown(self) -> pd.DataFrame:
        summary = self.summary
        shown = {"People": summary["people"].map("{:,}".format), "Mean seniority": summary["mean_seniority"]}
        for measure in ("mean", "median"):
            shown[f"{measure.title()} duration"] = with_interval(summary, measure)
        return pd.DataFrame(shown).rename_axis(None)

    def _with_bounds(self, measure: str) -> dict[str, Floats]:
        values = (getattr(self._curves, measure), *self._bounds[measure])
        return {measure + end: part.ravel() for end, part in zip(("", "_lower", "_upper"), values, strict=True)}

    def _p_value(self, chi_square: Floats, freedom: Floats | int) -> Floats:
        if self._sample.stock.design is None:
            return special.chdtrc(freedom, chi_square)
        # Few clusters make the covariance noisy, which Hotelling's F allows for.
        own = self._sample.stock.freedom
        rest = own - freedom + 1
        return special.fdtrc(freedom, rest, chi_square * rest / (freedom * own))

    @property
    def _durations(self) -> pd.Index:
        return pd.RangeIndex(self._model.span + 1, name="duration")

    @cached_property
    def _curves(self) -> Curves:
        return Curves(self._model, self._parameters, self._counting)

    @cached_property
    def _reference(self) -> Curves:
        return Curves(replace(self._model, dummies=0 * self._model.dummies[:1]), self._parameters, self._counting)

    @cached_property
    def _likelihood(self) -> Likelihood:
        return Likelihood(self._model, self._parameters, self._sample.stock.weights, self._sample.entries)

    @cached_property
    def _errors(self) -> Linearised:
        """Of the parameters, around zero."""
        scores = self._sample.score_errors(self._likelihood, self._survey)
        return scores.through(inverse(self._likelihood.information), 0 * self._parameters)

    @cached_property
    def _bounds(self) -> dict[str, intervals.Bounds]:
        if self._draws is None:
            return intervals.delta_bounds(self._curves, self._errors, self.level)
        return intervals.bootstrap_bounds(self._model, self._draws, self._counting, self.level)


def with_interval(table: pd.DataFrame, measure: str, decimals: int = 1) -> pd.Series:
    """Text such as "5.7 (4.9 to 6.6)", from the columns `measure`, `measure`_lower and `measure`_upper."""
    estimate, lower, upper = (
        table[measure + end].map(lambda x: "–" if np.isnan(x) else f"{round(x, decimals) + 0.0:.{decimals}f}")
        for end in ("", "_lower", "_upper")
    )
    return estimate + " (" + lower + " to " + upper + ")"
