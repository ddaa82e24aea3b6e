"""A survey as state sequences by age, the form in which sequence analysis takes it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from famhelpers.caveats import Caveat, Evidence, flagged
from famhelpers.caveats.sizes import states_by_age
from famhelpers.errors import InputError, MissingHistoryError
from famhelpers.estimates import Linearised, estimator
from famhelpers.estimates.shares import SharesByAge
from famhelpers.estimates.small_cells import MIN_AT_RISK
from famhelpers.months import NEVER, Floats, Integers, year_of
from famhelpers.results import Result
from famhelpers.staging import staged
from famhelpers.standard_columns import has_standard
from famhelpers.survey import SEXES, Survey
from famhelpers.windows import Window
from famhelpers.wording import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["StateSequences", "state_sequences"]

WITH_PARENTS, PARENT = "with_parents", "+parent"
#: The states of partnership that a source can tell apart, by the histories of unions that it has.
_PARTNERSHIPS = {
    ("first_union", "all_unions", "marriage"): ("single", "cohabiting", "married", "separated", "widowed"),
    ("first_union", "all_unions"): ("single", "in_union", "in_union", "separated", "widowed"),
    ("all_unions", "marriage"): ("never_married", "never_married", "married", "separated", "widowed"),
    ("first_union", "marriage"): ("single", "ever_cohabited", "ever_married"),
    ("first_union",): ("single", "ever_in_union", "ever_in_union"),
    ("marriage",): ("never_married", "never_married", "ever_married"),
    (): ("childless",),
}
_EVENTS = ("left_home", "union_start", "marriage", "union_end", "child_birth")
_OLDEST = 120


@dataclass(frozen=True, eq=False, repr=False)
class StateSequences(Result):
    """Each respondent's family state at each exact age. Get one from `state_sequences`.

    Attributes:
        persons: person_id, sex, birth_year, weight, the design and the covariates.
        states: A row for each row of `persons`, and a column for each age: a15, a16 and so on, or m180, m181 and
            so on in months. A state is missing where the respondent was not observed.
        ages: The exact age in years of each column of `states`.
        alphabet: The states that the source can tell apart, in their usual order.
    """

    persons: pd.DataFrame
    states: pd.DataFrame
    ages: Floats
    alphabet: tuple[str, ...]
    who: str
    source: str
    caveats: tuple[Caveat, ...] = ()
    _shares: Callable[[], SharesByAge] | None = None
    _by_cell: pd.DataFrame = field(default_factory=pd.DataFrame)  # the long rows' caveats and bias

    _unstored = ("_shares",)

    def _long(self) -> pd.DataFrame:
        """The `distribution` over all completions of the dates, with intervals."""
        own = (
            self.distribution().rename_axis(index="x", columns="state").melt(value_name="estimate", ignore_index=False)
        )
        rows = own.reset_index().assign(measure="share_at_age", unit="percent", **self._by_cell)
        if self._shares is None:
            return rows
        return rows.assign(**self._shares().frame("logit").where(rows["estimate"].notna(), axis=0))

    def _behind(self) -> ArrayLike:
        return np.nan if self._shares is None else self._shares().people()

    def _linearised(self, columns: list[pd.DataFrame]) -> list[Linearised] | None:
        return None if self._shares is None else [self._shares()[rows.index.to_numpy()] for rows in columns]

    @property
    def title(self) -> str:
        return f"Family states of {self.who} at each age"

    @property
    def caption(self) -> str:
        return f"{self.title}, in percent. Source: {self.source}."

    def to_frame(self) -> pd.DataFrame:
        """A row per respondent: the persons' columns, then the states."""
        return pd.concat([self.persons, self.states], axis=1)

    def distribution(self, min_observed: int = MIN_AT_RISK) -> pd.DataFrame:
        """The weighted percent in each state at each age, where at least `min_observed` respondents are seen."""
        persons = self.persons
        weight = persons["weight"].to_numpy()
        is_respondent = (
            ~persons["stand_in"].to_numpy(bool) if has_standard(persons, "stand_in") else np.ones(len(weight), bool)
        )
        shares = np.full((len(self.ages), len(self.alphabet)), np.nan)
        for row, (_, column) in enumerate(self.states.items()):
            codes = column.cat.codes.to_numpy()
            if (is_respondent & (codes >= 0)).sum() >= max(min_observed, 1):
                totals = np.bincount(codes + 1, weight, len(self.alphabet) + 1)[1:]
                shares[row] = 100 * totals / totals.sum()
        return pd.DataFrame(shares, pd.Index(self.ages, name="age"), list(self.alphabet))

    def to_csv(self, path: str | Path) -> None:
        """Write `to_frame()` for R's read.csv and TraMineR's seqdef, with NA for a missing state."""
        from famhelpers.spreadsheets import write_csv

        path = Path(path)
        with staged(path.parent) as scratch:
            write_csv(pd.concat([self.persons, self.states.astype(object).fillna("NA")], axis=1), scratch / path.name)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The state distribution plot."""
        from famhelpers.plots.sequences import plot_distribution

        return plot_distribution(self, ax)

    def _shown(self) -> pd.DataFrame:
        shares = self.distribution()
        whole_years = shares[shares.index % 1 == 0]
        return whole_years.set_axis(whole_years.index.astype(int))


@estimator
def state_sequences(
    survey: Survey,
    window: Window | str = "whole lives",
    sex: str | None = None,
    ages: str | tuple[int, int] = (15, 50),
    monthly: bool = False,
    *,
    by: str | pd.Series | None = None,
) -> StateSequences:
    """Each respondent's family state on every birthday, after all the events that a life table counts by then.

    Args:
        survey: Its histories decide which states can be told apart. With both sexes, those that both gave do.
        window: States outside it are missing, and respondents with no state are left out.
        sex: "female" or "male"; both by default.
        ages: The first and the last birthday. Ages that nobody has reached are left out.
        monthly: Gives a state for every month of age.
        by: A covariate, "cohort" or a Series. The result then holds the sequences of each level.
    """
    window, sexes = Window.of(window), [sex] if sex else list(survey.histories)
    survey.is_sex(*sexes)  # refuses any other sex
    survey.require(sexes[0], [], "state sequences")
    histories = frozenset.intersection(*(survey.histories[each] for each in sexes))
    alphabet = _states(survey, histories)[0]

    persons = survey.persons
    birth = persons["birth"].to_numpy()
    first, last = _age_range(ages)
    months = np.arange(12 * first, 12 * last + 1, 1 if monthly else 12)
    codes = _codes(survey, window, sexes, histories, months)
    rows, reached = (codes >= 0).any(axis=1), np.flatnonzero((codes >= 0).any(axis=0))
    if not rows.any():
        raise InputError(f"{survey.label} observes nobody at ages {first} to {last} in {window}. Widen either.")

    columns = range(reached[0], reached[-1] + 1)
    names = [f"m{age}" if monthly else f"a{age // 12}" for age in months]
    states = pd.DataFrame({names[at]: pd.Categorical.from_codes(codes[rows, at], alphabet) for at in columns})
    kept = [
        "person_id",
        "sex",
        "birth_year",
        "weight",
        "stratum",
        "psu",
        *["stand_in"] * has_standard(persons, "stand_in"),
    ]
    kept += [name for name in survey.covariates if name not in (*kept, *names)]
    described = persons.assign(birth_year=year_of(birth).astype(int))[kept][rows].reset_index(drop=True)
    found = StateSequences(
        described,
        states,
        months[columns] / 12,
        alphabet,
        " and ".join(SEXES[each] for each in sexes),
        f"{survey.label}, {window}, {counted((rows & survey.is_respondent).sum(), 'respondent')}",
        (),
        partial(_shares, survey, len(alphabet), window, sexes, histories, months[columns]),
    )
    # The design's errors take every completion, so those of a simple sample stand in.
    rows = replace(found, _shares=None)._long()
    observed = np.tile(states.notna().sum().clip(lower=1), len(alphabet))
    rows["se"] = np.sqrt(rows["estimate"] * (100 - rows["estimate"]) / observed)
    return flagged(found, rows, Evidence(survey, window).of_histories(states_by_age(rows), sexes, _EVENTS))


def _codes(survey: Survey, window: Window, sexes: list[str], histories: frozenset[str], months: Integers) -> np.ndarray:
    """Each respondent's state at each month of age; -1 where it is not observed."""
    birth, (start, stop) = survey.persons["birth"].to_numpy(), window.bounds(survey.persons)
    chosen, state_at = survey.is_sex(*sexes) & (start < stop), _states(survey, histories)[1]
    codes = np.empty((len(birth), len(months)), dtype=np.int8, order="F")
    for column, age in enumerate(months):
        codes[:, column] = np.where(chosen & (start <= birth + age) & (birth + age <= stop), state_at(birth + age), -1)
    return codes


def _shares(survey: Survey, states: int, *choices: Any) -> SharesByAge:
    return SharesByAge(survey, [_codes(one, *choices) for one in survey.completions], states)


def _age_range(ages: str | tuple[int, int]) -> tuple[int, int]:
    found = re.fullmatch(r"(\d+) ?[-–] ?(\d+)", ages if isinstance(ages, str) else "-".join(map(str, ages)))
    if not found or not int(found[1]) <= int(found[2]) <= _OLDEST:
        raise InputError(f"ages is {ages!r}; give the first and the last age in whole years, such as 15-30.")
    return int(found[1]), int(found[2])


def _states(survey: Survey, histories: frozenset[str]) -> tuple[tuple[str, ...], Callable[[Floats], Integers]]:
    """The alphabet, and a function from a month for each person to the state in which it begins (-1 if unknown)."""
    needs = next(needs for needs in _PARTNERSHIPS if histories >= set(needs))
    at_home, has_births = "leaving_home" in histories, "first_birth" in histories
    if not (needs or at_home or has_births):
        raise MissingHistoryError(f"{survey.label} has no history that these sexes share. Choose one sex.")
    partnerships = _PARTNERSHIPS[needs] if needs or has_births else ("left_home",)
    labels = [(name, name + PARENT if needs else "parent")[: 1 + has_births] for name in partnerships]
    alphabet = tuple(dict.fromkeys([*[WITH_PARENTS] * at_home, *(label for pair in labels for label in pair)]))
    code = np.array([[alphabet.index(label) for label in pair] for pair in labels])

    left_home = survey.persons["left_home"].to_numpy()
    own = survey.children[survey.children["kind"] != "step"]
    first_child = np.full(len(left_home), NEVER)
    if has_births:
        np.minimum.at(first_child, own["person"].to_numpy(), own["arrival"].to_numpy())

    def state_at(month: Floats) -> Integers:
        partnership = _partnership(survey, month, "all_unions" in needs) if needs else np.zeros(len(month), dtype=int)
        state = code[partnership, (first_child < month).astype(int)]
        if not at_home:
            return state
        no_family = state == code[0, 0]
        return np.where(no_family & np.isnan(left_home), -1, np.where(no_family & (left_home >= month), 0, state))

    return alphabet, state_at


def _partnership(survey: Survey, month: Floats, with_ends: bool) -> Integers:
    """0 before any union, 1 cohabiting, 2 married, 3 separated and 4 widowed."""
    unions = survey.unions
    person, start, marriage, end = (unions[name].to_numpy() for name in ("person", "start", "marriage", "end"))
    now = month[person]
    ended = (end < now) & with_ends
    last_end = np.full(len(month), -NEVER)
    np.maximum.at(last_end, person[ended], end[ended])
    state = np.zeros(len(month), dtype=int)
    state[person[ended]] = 3
    state[person[unions["widowed"].to_numpy() & (end == last_end[person])]] = 4
    state[person[(start < now) & ~ended]] = 1
    state[person[(marriage < now) & ~ended]] = 2
    return state
