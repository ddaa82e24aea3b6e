"""Any estimator by the levels of a covariate."""

import inspect
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial, wraps
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd

from famhelpers.asking import takes_edition
from famhelpers.caveats import Caveat
from famhelpers.errors import DataWarning, InputError, MissingHistoryError
from famhelpers.estimates.blanked import BlankedEstimates, blanked_together
from famhelpers.estimates.small_cells import TOO_FEW_FOR_A_VALUE
from famhelpers.months import NEVER, Floats, Integers, Mask, year_of
from famhelpers.results import Collection, Result
from famhelpers.survey import Survey
from famhelpers.windows import Window
from famhelpers.wording import listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_LEVELS = 100
Answer = TypeVar("Answer")


@dataclass(frozen=True, eq=False)
class Levels:
    """Each row's level, as a position in `names`. A dated one holds from `since`, and is `before` until then."""

    names: list[str]
    codes: Integers
    since: Floats | None = None
    before: str | None = None

    @classmethod
    def of(cls, by: str | pd.Series, survey: Survey) -> "Levels":
        """Each respondent's level, with "unknown" for missing ones."""
        levels = pd.Categorical(values_of(by, survey))
        if len(levels.categories) > MAX_LEVELS:
            raise InputError(f"`by` has {len(levels.categories):,} values. Group them into at most {MAX_LEVELS}.")
        names = list(map(str, levels.categories))
        names += [] if "unknown" in names else ["unknown"]
        codes = np.where(levels.codes < 0, names.index("unknown"), levels.codes)
        if not isinstance(by, str) or by not in survey.dated_covariates:
            return cls(names, codes)
        dated = survey.dated_covariates[by]
        since = survey.persons[dated.since].to_numpy(float)
        # Who changed group at an unknown date is in an unknown group throughout.
        changed = codes != (names.index(dated.before) if dated.before in names else -1)
        codes = np.where(np.isnan(since) & changed, names.index("unknown"), codes)
        return cls(names, codes, np.where(np.isnan(since), -NEVER, np.floor(since)), dated.before)

    def __getitem__(self, rows: Integers) -> "Levels":
        return replace(self, codes=self.codes[rows], since=None if self.since is None else self.since[rows])

    def is_level(self, name: str) -> Mask:
        return self.codes == (self.names.index(name) if name in self.names else -1)

    def among(self, rows: Mask) -> list[str]:
        """The levels that these rows ever have; all of them if there is no row."""
        if self.since is not None:
            rows = rows & (self.since < NEVER)
        held = [self.names[code] for code in np.unique(self.codes[rows])] or self.names
        return held if self.before is None else list(dict.fromkeys([self.before, *held]))


def name_of(by: str | pd.Series | None) -> str | None:
    return str(by.name or "group") if isinstance(by, pd.Series) else by


def values_of(by: str | pd.Series, survey: Survey) -> pd.Series:
    """Each respondent's value of a covariate, of "cohort" or of "sex"."""
    if isinstance(by, pd.Series):
        if not by.index.equals(survey.persons.index):
            raise InputError("`by` must have the index of survey.persons. Derive it from that table.")
        return by
    if not isinstance(by, str):
        raise InputError("`by` takes one covariate's name, or a Series of labels. Join several into one Series.")
    if by in (*survey.covariates, "sex"):
        return survey.persons[by]
    if by == "cohort":
        decades = pd.Series(year_of(survey.persons["birth"]) // 10 * 10).astype(int).astype("category")
        return decades.cat.rename_categories(lambda decade: f"{decade}s")
    if by == "union_order":
        raise InputError("Only the family tables split by union_order, since a respondent may have several unions.")
    choices = ", ".join(dict.fromkeys([*survey.covariates, "cohort", "union_order", "sex"]))
    raise InputError(f"{survey.label} has no covariate {by!r}. Choose from {choices}.")


def part_at(survey: Survey, by: str | pd.Series, level: str, members: Mask) -> Survey:
    """The members of one level as a survey."""
    name, chosen_by = str(name_of(by)), {}
    if isinstance(by, pd.Series):
        rows = survey.persons.index if survey.part_of is None else survey.part_of.rows
        chosen_by[name] = by.set_axis(rows).reindex(survey.whole.persons.index)
    elif by in survey.whole.covariates and by not in survey.dated_covariates:
        chosen_by[name] = survey.whole.persons[by]
    return survey._part(members, f"{name}: {level}", chosen_by)


@dataclass(frozen=True)
class _WhileAtLevel(Window):
    """A window kept to the months that each respondent spent at one level of a dated covariate."""

    by: str = ""
    level: str = ""
    survey: Survey | None = None

    def bounds(self, persons: pd.DataFrame) -> tuple[Floats, Floats]:
        assert self.survey is not None
        start, stop = super().bounds(persons)
        levels = Levels.of(self.by, replace(self.survey, persons=persons))
        assert levels.since is not None
        reaches = levels.is_level(self.level)
        if self.level == levels.before:
            return start, np.where(reaches, stop, np.clip(levels.since, start, stop))
        return np.clip(levels.since, start, stop), stop


@dataclass(frozen=True, eq=False, repr=False)
class ByGroup(Collection):
    """One result for each level of a covariate, as `by=` gives it. `result[level]` is that level's own.

    Attributes:
        by: The covariate.
        source: The survey and the window.
        caveats: Each level's, with the levels that they touch.
    """

    _by_level: Mapping[str, Result]
    by: str
    source: str
    _left_out: Mapping[str, str]
    caveats: tuple[Caveat, ...] = ()

    @classmethod
    def of(cls, by: str, jobs: Mapping[str, Callable[[], Result]]) -> "ByGroup":
        """Do each level's job. A level with too few people for it is left out, with a warning."""
        results, left_out = {}, {}
        for level, job in jobs.items():
            try:
                results[level] = job()
            except InputError as error:
                left_out[level] = error
        if not results:
            raise next(iter(left_out.values()))
        for level, reason in left_out.items():
            warnings.warn(f"The level '{level}' of {by} is left out. {reason}", DataWarning, stacklevel=3)
        sources = (result._source.replace(f", {by}: {level}", "", 1) for level, result in results.items())
        source = _true_of_all(re.sub(r", [\d,]+ respondents?$", "", own) for own in sources)
        reasons = {level: str(reason) for level, reason in left_out.items()}
        _keep_together(results)
        return cls(results, by, source, reasons, cls._gathered(results))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        _keep_together(self._results)

    @property
    def _results(self) -> Mapping[str, Result]:
        return self._by_level

    @property
    def levels(self) -> list[str]:
        """The levels that have a result."""
        return list(self._results)

    @property
    def left_out(self) -> Mapping[str, str]:
        """For each level without a result, the sentence that says why."""
        return MappingProxyType(self._left_out)

    def __getitem__(self, level: object) -> Any:
        if str(level) in self._left_out:
            raise MissingHistoryError(f"The level '{level}' is left out. {self._left_out[str(level)]}")
        if str(level) not in self._results:
            raise InputError(f"{self.by} has no level {level!r}. Choose from {listed(map(repr, self.levels), 'or')}.")
        return self._results[str(level)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def items(self) -> Iterator[tuple[str, Any]]:
        """Each level with its result."""
        return iter(self._results.items())

    @property
    def title(self) -> str:
        return self._title_of(None)

    def _title_of(self, measure: str | None) -> str:
        title = _true_of_all(result._title_of(measure) for result in self._results.values())
        return f"{title}, by {self.by.replace('_', ' ')}"

    @property
    def caption(self) -> str:
        absent = f" Left out: {listed(self._left_out)}." if self._left_out else ""
        blanks = f" {first.note}" if isinstance(first := self[self.levels[0]], BlankedEstimates) else ""
        if blanks and any(one._is_beside_too_few for _, one in self.items()):
            blanks += f" {TOO_FEW_FOR_A_VALUE}"
        return f"{self.title}. {self._what}. Source: {self.source}.{absent}{blanks}"

    def to_frame(self, *arguments: Any, **named: Any) -> pd.DataFrame:
        """Each level's `to_frame`, under one more index, `level`."""
        frames = {level: result.to_frame(*arguments, **named) for level, result in self.items()}
        return pd.concat(frames, names=["level"])

    def plot(self, ax: "Axes | None" = None, measure: str | None = None) -> "Axes":
        """The levels side by side, with their intervals."""
        from famhelpers.plots.estimates import plot_estimates

        return plot_estimates(self, self._title_of(measure), ax, measure)

    def blanked(self, fewest: int = 10, *, only_small: bool = False) -> "ByGroup":
        """Each level's result blanked, so that the total less the other levels gives no blank away."""
        if isinstance(first := self[self.levels[0]], BlankedEstimates):
            fewest, only_small = max(fewest, first.fewest), only_small and first._only_small
        results = {level: getattr(result, "_of", None) or result for level, result in self.items()}
        blanked = blanked_together(results, fewest, only_small)
        return replace(
            self, _by_level=blanked, _left_out=dict.fromkeys(self._left_out, ""), caveats=self._gathered(blanked)
        )

    def _labelled(self, name: str, rows: pd.DataFrame) -> pd.DataFrame:
        if rows["level"].notna().any():  # a fit's own covariates
            rows = rows.assign(group=rows["level"])
        return rows.assign(by=self.by, level=name, source=self.source)


def _keep_together(results: Mapping[str, Result]) -> None:
    """Let the levels' results know one another, so that none is blanked as if it stood alone."""
    for level, result in results.items():
        vars(result)["_among"] = results, level


def _true_of_all(texts: Iterable[str]) -> str:
    """One label for all levels: "states of women" and "states of men" give "states of women and men"."""
    distinct = list(dict.fromkeys(texts))
    words = [text.split(" ") for text in distinct]
    if len(set(map(len, words))) > 1:
        return "; ".join(distinct)
    return " ".join(listed(dict.fromkeys(choices)) for choices in zip(*words, strict=True))


def estimator(function: Callable[..., Answer]) -> Callable[..., Answer]:
    """Gives a function of a survey what every estimator has: it takes an edition, and `by`.

    The function declares `by` as a keyword, but is only ever called for one group at a time.
    """
    signature = inspect.signature(function)

    @wraps(function)
    def by_group(*arguments: Any, by: str | pd.Series | None = None, **named: Any) -> Any:
        if by is None:
            return function(*arguments, **named)
        call = signature.bind(*arguments, **named)
        call.apply_defaults()
        survey, given = call.arguments["survey"], call.arguments
        levels = Levels.of(by, survey)
        if levels.since is not None and "window" not in given:
            raise InputError(
                f"People change their level of {by} during their lives, and this method follows whole lives. "
                f"To split by the level at interview, give by=survey.persons[{by!r}]."
            )

        def at(level: str) -> Any:
            part = part_at(survey, by, level, levels.is_level(level) | (level == levels.before))
            if levels.since is None:
                return function(**given | {"survey": part})
            window = _WhileAtLevel(**vars(Window.of(given["window"])), by=str(by), level=level, survey=part)
            return function(**given | {"survey": part, "window": window})

        held = levels.among(survey.is_respondent)
        return ByGroup.of(str(name_of(by)), {level: partial(at, level) for level in held})

    return takes_edition(by_group)
