"""The increment-decrement life table as a result."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from famhelpers.caveats import Caveat
from famhelpers.errors import InputError
from famhelpers.estimates import Linearised, Term
from famhelpers.estimates.bounds import bounds
from famhelpers.lifetables.influence import Influence
from famhelpers.months import Floats, Integers, Mask
from famhelpers.multistate import projection
from famhelpers.multistate.states import label
from famhelpers.multistate.tallies import ClusterScores, Variants
from famhelpers.results import Column, Result
from famhelpers.survey import Survey
from famhelpers.wording import listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes


#: Each measure's unit in the long table, and that of its attribute and its differences.
MEASURES = {
    "expectancies": ("years", "years"),
    "expectancies_by_origin": ("years", "years"),
    "survivors": ("percent", "shares"),
    "person_years": ("years", "years"),
    "rates": ("per year", "rates"),
    "ever_in": ("percent", "shares"),
    "moves": ("ratio", "moves"),
    "total_moves": ("ratio", "moves"),
}
_LABELS = {"age": "x", "destination": "state", "move": "state"}
_VALUES = ["estimate", "se", "lower", "upper", "bias"]


class Sampled(NamedTuple):
    """What ties a table to its survey: the parent behind each stay, and each cluster's part in the error."""

    survey: Survey
    parents: Integers
    scores: ClusterScores


@dataclass(frozen=True, eq=False, repr=False)
class MultistateTable(Result):
    """A synthetic cohort moving among named states. Get one from `childhood_table`, `multistate_table` or
    `table_from_rates`.

    Shares and probabilities run from 0 to 1, and time is in years. Each measure is an attribute, and
    `to_frame(measure)` gives it with standard errors and intervals. `to_long()` gives them all, shares as percents.

    Attributes:
        states: The states' names, in the order of every result.
        absorbing: States that the table gives no way out of.
        until: The closing age.
        form: "exponential" or "linear".
        source: Where the rates come from.
        level: The confidence level of intervals.
        caveats: Why the table may be further from the truth than its intervals show.
    """

    states: tuple[str, ...]
    absorbing: tuple[str, ...]
    until: float
    form: str
    source: str
    _rates: Floats  # variant (see tallies.py), age, origin, destination
    _at_birth: Floats  # variant, state
    _stays: Integers | None = None  # age, state
    level: float = 0.95
    _critical_value: float = np.nan  # of sampling error alone
    caveats: tuple[Caveat, ...] = ()
    _variants: Variants = field(default_factory=Variants)
    _thin: Mask | None = None  # the states that few_events concerns
    _sampled: Sampled | None = None
    _entries: Integers | None = None  # into each state, unweighted
    _caveats_by_cell: Mapping[str, tuple[np.ndarray, Floats]] = field(default_factory=dict)  # names and bias

    _decimals, _axis, _unstored = 2, "State", ("_sampled",)

    def __post_init__(self) -> None:
        survivors = self._cohort[0][0]
        if (survivors < 0).any():
            age, state = np.argwhere(survivors < 0)[0]
            raise InputError(
                f"The linear form gives a negative share in {self.states[state]} at age {self._ages[age]:g}, "
                "as it can when a state is left at a rate above 2 a year. Use form='exponential'."
            )

    @property
    def expectancies(self) -> pd.Series:
        """Years that a newborn can expect to live in each state before the closing age."""
        return self._estimates("expectancies")

    @property
    def expectancies_by_origin(self) -> pd.DataFrame:
        """The same by state at birth, with a row for each state that anyone is born into."""
        return self._wide("expectancies_by_origin")

    @property
    def survivors(self) -> pd.DataFrame:
        """l(x): the share of the cohort in each state at each exact age."""
        return self._wide("survivors")

    @property
    def person_years(self) -> pd.DataFrame:
        """L(x): the years lived in each state between each age and the next, per newborn."""
        return self._wide("person_years")

    @property
    def rates(self) -> pd.DataFrame:
        """Moves per year lived, by age, with a column for each (origin, destination) that ever occurs."""
        by_age = self._rates[0][:, self._occurring]
        return pd.DataFrame(by_age, self._age_index[:-1], self._move_index)

    @property
    def ever_in(self) -> pd.Series:
        """The probability of being born into or entering each state before the closing age."""
        return self._estimates("ever_in")

    @property
    def moves(self) -> pd.Series:
        """The expected number of moves of each (origin, destination), per newborn."""
        return self._estimates("moves")

    @property
    def total_moves(self) -> float:
        """The expected number of moves of any kind, death included, per newborn."""
        return float(self._estimates("total_moves").iloc[0])

    @property
    def unexposed(self) -> pd.DataFrame:
        """Each state and age at which nobody was observed, so that the state's rates over all ages stand in.

        The column `years` is how long the cohort lives there: where it is 0, nothing depends on them.
        """
        empty = np.zeros(self._rates.shape[1:3], dtype=bool) if self._stays is None else self._stays == 0
        age, state = np.nonzero(empty & ~np.isin(self.states, self.absorbing))
        years = self._cohort[1][0][age, state]
        return pd.DataFrame({"state": self._state_index[state], "age": age, "years": years})

    def to_frame(self, measure: str = "expectancies") -> pd.DataFrame:
        """A measure with the columns estimate, se, lower and upper.

        Intervals are symmetric on the logit scale (the log scale for rates and moves), so they stay in range.
        An estimate at the edge of its range has none, nor has a table of given rates.

        Args:
            measure: "expectancies", "expectancies_by_origin", "survivors", "person_years", "rates",
                "ever_in", "moves" or "total_moves".
        """
        variants, index, ceiling = self._measure(measure)
        variants = variants.reshape(len(variants), -1)
        combined = self._variants.combined(variants)
        estimate, se = variants[0], combined.se
        critical = np.where(combined.between > 0, combined.critical_value(self.level), self._critical_value)
        interval = bounds(estimate, critical * se, "log" if np.isinf(ceiling) else "logit", ceiling)
        lower, upper = np.where((estimate == 0) | np.isclose(estimate, ceiling, rtol=1e-12), np.nan, interval)
        return pd.DataFrame({"estimate": estimate, "se": se, "lower": lower, "upper": upper}, index)

    def influences(self, measure: str = "expectancies") -> dict[tuple[str, None], Influence]:
        """A measure with each cluster's influence on it, from which `famhelpers.difference` gets its errors."""
        if self._sampled is None:
            raise InputError(
                "This table does not record its respondents. Compute it with childhood_table and intervals=True, "
                "or add independent=True if the two tables come from different samples."
            )
        variants, index, _ = self._measure(measure)
        variants, respondents = variants.reshape(len(variants), -1), np.unique(self._sampled.parents)
        estimates, at_risk = self._variants.completions(variants), np.full(len(index), len(respondents))
        names, bias = (self._rows(measure)[name].to_numpy() for name in ("caveats", "bias"))
        totals = self._totals(variants)[None]
        return {
            ("children", None): Influence(
                self._sampled.survey, index, estimates, totals, at_risk, respondents, names, bias
            )
        }

    def _totals(self, variants: Floats) -> Floats:
        assert self._sampled is not None
        scores = self._sampled.scores
        return scores.totals @ (scores.loadings @ self._variants.deviations(variants))

    def _errors(self, variants: Floats) -> Linearised:
        """Any statistics with their errors, from their values in each variant."""
        if self._sampled is not None:
            term = Term.of_clusters(self._sampled.survey, self._totals(variants), self._sampled.parents)
        else:
            term = Term(self._variants.deviations(variants), max(self._variants.freedom, 1), basis=self._variants)
        return Linearised(self._variants.completions(variants), (term,) if self._variants.axes else ())

    def _rows(self, measure: str) -> pd.DataFrame:
        """One measure's long rows, on the scale of its attribute."""
        names, bias = self._caveats_by_cell.get(measure, ("", np.nan))
        frame = self.to_frame(measure).assign(measure=measure, caveats=names, bias=bias)
        return frame.reset_index().rename(columns=_LABELS).assign(group="children" if self._sampled else None)

    def _measured(self, measure: str | None) -> pd.DataFrame:
        rows = self._rows(measure := measure or "expectancies")
        rows[_VALUES] *= 100 if MEASURES[measure][0] == "percent" else 1
        return rows.assign(unit=MEASURES[measure][0])

    def _long(self) -> pd.DataFrame:
        return pd.concat(map(self._measured, MEASURES), ignore_index=True)

    def _headed(self, measure: str | None = None) -> dict[str, Column]:
        rows = self._rows(measure := measure or "expectancies").assign(unit=MEASURES[measure][1])
        return {"Children" if self._sampled else "Estimate": Column(self._shaped(rows), self)}

    def _title_of(self, measure: str | None) -> str:
        is_main = measure in (None, "expectancies")
        return self._title if is_main else f"Childhood before age {self.until:g}, measure {measure}"

    def _closes_at(self, measure: str | None) -> float | None:
        return self.until

    def _behind(self) -> ArrayLike:
        """Measures by age or move follow from each other and from single moves, so only expectancies are counted."""
        rows, people = self._long(), self._people_in_states()
        own = rows["state"].map(people).where(rows["measure"] == "expectancies").to_numpy(float)
        return np.column_stack([own, own, np.full(len(own), people.max())])

    def _people_in_states(self) -> pd.Series:
        """The entries into each state, or the most stays at one age if fewer. Given rates rest on nobody."""
        if self._stays is None or self._entries is None:
            return pd.Series(np.inf, self.states)
        people = np.minimum(self._entries, np.where(self._stays.any(axis=0), self._stays.max(axis=0), np.inf))
        return pd.Series(np.maximum(people, self.expectancies.to_numpy() > 0), self.states)

    def _linearised(self, columns: list[pd.DataFrame]) -> list[Linearised]:
        measures = (self._measure(rows["measure"].iloc[0])[0] for rows in columns)
        return [self._errors(variants.reshape(len(variants), -1)) for variants in measures]

    @property
    def caption(self) -> str:
        return f"Years expected in each state before age {self.until:g}. Source: {self.source}."

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the cohort's distribution over the states by age, stacked."""
        from famhelpers.plots.multistate import plot_distribution

        return plot_distribution(self, ax)

    def _shown(self) -> pd.DataFrame:
        percent = f"{100 * self.level:g}%"
        shown = self.to_frame().rename(index=label).rename_axis(None)
        shown.columns = pd.Index(["Years", "Standard error", f"Lower {percent}", f"Upper {percent}"])
        return shown.dropna(axis="columns", how="all")

    def _measure(self, name: str) -> tuple[Floats, pd.Index, float]:
        """A measure for every variant, the labels of its flattened cells, and the most it can be."""
        survivors, years = self._cohort
        states, ages, product = self._state_index, self._age_index, pd.MultiIndex.from_product
        match name:
            case "expectancies":
                return years.sum(axis=1), states, self.until
            case "expectancies_by_origin":
                born = self._at_birth[0] > 0
                steps = projection.age_steps(self._rates, self._ages, self.form)
                by_origin = projection.project(np.eye(len(states))[born], *steps)[1].sum(axis=1)
                return by_origin, product([states[born].rename("origin"), states]), self.until
            case "survivors":
                return survivors, product([ages, states]), 1
            case "person_years":
                return years, product([ages[:-1], states]), 1
            case "rates":
                cells = [(age, *move) for age, move in itertools.product(ages[:-1], self._move_index)]
                index = pd.MultiIndex.from_tuples(cells, names=["age", *self._move_index.names])
                return self._rates[:, :, self._occurring], index, np.inf
            case "ever_in":
                return projection.ever_in(self._at_birth, self._rates, self._ages, self.form), states, 1
            case "moves":
                moves = np.einsum("vai,vaij->vij", years, self._rates)
                return moves[:, self._occurring], self._move_index, np.inf
            case "total_moves":
                return np.einsum("vai,vaij->v", years, self._rates), pd.Index(["all"], name="move"), np.inf
        raise InputError(f"No measure is called {name!r}; choose from {listed(MEASURES)}.")

    def _estimates(self, measure: str) -> pd.Series:
        variants, index, _ = replace(self, _rates=self._rates[:1], _at_birth=self._at_birth[:1])._measure(measure)
        return pd.Series(variants[0].ravel(), index, name=measure, copy=True)

    def _wide(self, measure: str) -> pd.DataFrame:
        variants, index, _ = self._measure(measure)
        return pd.DataFrame(variants[0], index.unique(0), self._state_index, copy=True)

    @cached_property
    def _cohort(self) -> tuple[Floats, Floats]:
        return projection.cohort(self._at_birth, self._rates, self._ages, self.form)

    @cached_property
    def _ages(self) -> Floats:
        return projection.exact_ages(self.until)

    @cached_property
    def _age_index(self) -> pd.Index:
        return pd.Index(self._ages if self.until % 1 else self._ages.astype(int), name="age")

    @cached_property
    def _state_index(self) -> pd.Index:
        return pd.Index(self.states, name="state")

    @cached_property
    def _occurring(self) -> Mask:
        return self._rates[0].any(axis=0)

    @cached_property
    def _move_index(self) -> pd.MultiIndex:
        ends = [self._state_index[numbers] for numbers in np.nonzero(self._occurring)]
        return pd.MultiIndex.from_arrays(ends, names=["origin", "destination"])
