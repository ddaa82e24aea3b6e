"""Cleaned histories of persons, unions and children: what every estimator starts from."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from famhelpers.design import SurveyDesign
from famhelpers.errors import InputError, MissingHistoryError
from famhelpers.months import NEVER, Floats, Integers, Mask
from famhelpers.queries import matching, names_in
from famhelpers.raw import DatedCovariate, Replicates
from famhelpers.standard_columns import has_standard, standard_among
from famhelpers.wording import counted, listed

SEXES = {"female": "women", "male": "men"}

#: What a source can have collected for a sex, and how a sentence names it.
HISTORIES = {
    "leaving_home": "dates of leaving home",
    "first_union": "dates of first unions",
    "all_unions": "complete union histories with separations",
    "marriage": "dates of marriage",
    "first_birth": "dates of first births",
    "all_births": "complete birth histories",
    "children_leaving": "dates at which children left",
    "children_death": "dates of children's deaths",
    "children_destination": "destinations of children who left",
}

PERSON_COLUMNS = ("person_id", "sex", "birth", "interview", "weight", "stratum", "psu", "left_home")

#: The kinds of date, each with its table and column.
EVENTS = {
    "birth": ("persons", "birth"),
    "left_home": ("persons", "left_home"),
    "union_start": ("unions", "start"),
    "marriage": ("unions", "marriage"),
    "union_end": ("unions", "end"),
    "child_birth": ("children", "arrival"),
    "child_death": ("children", "death"),
    "child_left": ("children", "left"),
}

#: How a date came about: as reported, with its month drawn, or imputed whole.
REPORTED, DRAWN, IMPUTED = 0, 1, 2
#: Added to those where the survey's provider had imputed the whole date, or its month.
PROVIDER_DATE, PROVIDER_MONTH = 4, 8


@dataclass(frozen=True)
class Vagueness:
    """How much the standard cleaning had to draw.

    Attributes:
        months: The average number of months open to a drawn date; 12 for years.
        direct_unknown: The share of marriages of which nobody said, nor do the dates, whether they began the union.
    """

    months: float
    direct_unknown: float


@dataclass(frozen=True, eq=False)
class Completion:
    """One way of filling in the dates that a source left open. `dating` is as in `Survey`."""

    birth: Floats
    left_home: Floats
    unions: pd.DataFrame
    children: pd.DataFrame
    dating: Mapping[str, Integers]

    @classmethod
    def of(cls, survey: "Survey") -> "Completion":
        birth, left_home = (survey.persons[name].to_numpy() for name in ("birth", "left_home"))
        return cls(birth, left_home, survey.unions, survey.children, survey.dating)

    def keeping(self, chosen: Mask) -> "Completion":
        """The dates of the chosen respondents, who are numbered afresh."""
        number = np.cumsum(chosen) - 1
        tables = {"unions": self.unions, "children": self.children}
        kept = {"persons": chosen} | {name: chosen[rows["person"].to_numpy()] for name, rows in tables.items()}
        unions, children = (
            rows[kept[name]].assign(person=number[rows["person"].to_numpy()[kept[name]]]).reset_index(drop=True)
            for name, rows in tables.items()
        )
        rows_of = {event: kept[EVENTS[event][0]] for event in self.dating}
        dating = {
            event: self.dating[event][own] for event, own in rows_of.items() if len(own) == len(self.dating[event])
        }
        return Completion(self.birth[chosen], self.left_home[chosen], unions, children, dating)

    def is_that_of(self, survey: "Survey") -> bool:
        own = Completion.of(survey)
        return (
            np.array_equal(self.birth, own.birth)
            and np.array_equal(self.left_home, own.left_home, equal_nan=True)
            and self.unions.equals(own.unions)
            and self.children.equals(own.children)
        )


@dataclass(frozen=True, eq=False)
class Redraws:
    """The completion that a survey holds, and the means to make others when an estimate first needs them."""

    first: Completion
    make: Callable[[], Sequence[Completion]]

    @cached_property
    def others(self) -> Sequence[Completion]:
        return self.make()


@dataclass(frozen=True, eq=False)
class Part:
    """Where a part of a survey comes from.

    Attributes:
        rows: Its rows of the whole survey's persons.
        chosen_by: The covariates that chose it, with their values in the whole survey.
    """

    whole: "Survey"
    rows: Integers
    chosen_by: Mapping[str, pd.Series]


@dataclass(frozen=True, eq=False, repr=False)
class Survey:
    """A survey's cleaned histories. Get one from `read_survey`.

    Dates are month numbers, 12 x year + (month - 1). Infinity means "has not happened" and NaN "happened at
    an unknown date"; only `left_home` and a child's `death` and `left` can be NaN.

    Attributes:
        persons: One row per respondent, numbered from 0 in order of stratum, cluster and identifier:
            person_id, sex, birth, interview, weight, stratum, psu, left_home, then any covariates. Some
            sources add observed_from, the month in which observation begins (an event dated before it happened
            at an unknown earlier time), and stand_in, which marks rows that stand for people whom the survey
            left out. Stand-ins count in weights and variances, but never as respondents.
        unions: person (a row of `persons`), order (from 1), start, marriage, end, widowed; by person and
            order. Where a sex has first unions only, `marriage` is the first marriage with any partner.
        children: person, order (from 1), birth, kind, arrival (birth, or adoption), death, left,
            destination (other_parent, elsewhere or unknown); by person and birth.
        histories: For each sex interviewed, the keys of `HISTORIES` that were collected.
        audit: One row per respondent and cleaning rule: person_id, sex, rule, action, heading, records, note.
            A rule that concerns the whole file has no person_id.
        reported: Respondents, unions and biological children in the file before cleaning, by sex.
        title: What figures and tables give as their source.
        simulated: Whether the lives are simulated.
        months_drawn: Whether the source gave years only, so that months were drawn at random.
        child_followed_until: Age at interview from which a child's leaving was not asked, if any.
        selection: "ever_married" or "mothers" if only those were interviewed.
        replicates: Replicate weights, a row per row of `persons`.
        dated_covariates: The covariates whose level has a date.
        uncollected: For a history that is absent, a sentence that says why.
        cleaning: The rules that were applied, "standard" or "paper".
        emptied_clusters: The stratum and psu of clusters whose members were all excluded.
        events: By sex and kind of date (`EVENTS`), how many were reported, and how many of those had their
            month drawn, were imputed, or were lost because they stayed undated or their respondent was excluded.
        losses: For each covariate, the excluded respondents' sex, level, and number of events of each kind.
        vagueness: How vague the dates were, if the standard cleaning drew months.
        dating: What `drawn`, `imputed` and `imputed_by_provider` read.
        redraws: What `draws` reads.
        people_per_weight: How many people a weight of 1 stands for, if the source says so apart from its weights.
        part_of: Set by `where`. The `audit` and `reported` of a part remain those of the whole file.
    """

    persons: pd.DataFrame
    unions: pd.DataFrame
    children: pd.DataFrame
    histories: Mapping[str, frozenset[str]]
    audit: pd.DataFrame = field(default_factory=pd.DataFrame)
    reported: pd.DataFrame = field(default_factory=pd.DataFrame)
    title: str = "Survey"
    credit: str = ""
    simulated: bool = False
    months_drawn: bool = False
    child_followed_until: int | None = None
    selection: str | None = None
    replicates: Replicates | None = None
    dated_covariates: Mapping[str, DatedCovariate] = field(default_factory=dict)
    uncollected: Mapping[str, str] = field(default_factory=dict)
    cleaning: str = "standard"
    emptied_clusters: pd.DataFrame | None = None
    events: pd.DataFrame = field(default_factory=pd.DataFrame)
    vagueness: Vagueness | None = None
    dating: Mapping[str, Integers] = field(default_factory=dict)
    redraws: Redraws | None = None
    losses: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    people_per_weight: float | None = None
    part_of: Part | None = None

    @property
    def label(self) -> str:
        """The title, which says "simulated" whenever the lives are."""
        unmarked = self.simulated and "simulated" not in self.title.lower()
        return f"{self.title} (simulated)" if unmarked else self.title

    @property
    def covariates(self) -> list[str]:
        dates = [dated.since for dated in self.dated_covariates.values()]
        return [name for name in self.persons if name not in (*PERSON_COLUMNS, *standard_among(self.persons), *dates)]

    @property
    def is_respondent(self) -> Mask:
        """The rows of `persons` that are not stand-ins."""
        if not has_standard(self.persons, "stand_in"):
            return np.ones(len(self.persons), dtype=bool)
        return ~self.persons["stand_in"].to_numpy(bool)

    @cached_property
    def draws(self) -> tuple["Survey", ...]:
        """Further completions of the dates that were drawn or imputed, for `famhelpers.imputation.combine`.

        They have this survey's persons, weights and design, but their unions and children may differ in number
        and order. There are none if too little was filled in to move an interval, or if dates have been
        changed since cleaning.
        """
        if self.redraws is None or not self.redraws.first.is_that_of(self):
            return ()
        return tuple(map(self._completed, self.redraws.others))

    @property
    def completions(self) -> tuple["Survey", ...]:
        """This survey, and then its `draws`."""
        return (self, *self.draws)

    @property
    def whole(self) -> "Survey":
        """The survey of which this is a part, or else itself."""
        return self if self.part_of is None else self.part_of.whole

    def where(self, query: "str | pd.Series | Mask") -> "Survey":
        """A part of the population, such as `survey.where("education == 'bachelor or more'")`.

        It keeps the whole design, as `subset` does in R's survey package, and the draws and the caveats.

        Args:
            query: A pandas query on `persons`, which may also use `birth_year`, `age` at interview and
                `@variables`; or True or False for each row of `persons`.
        """
        return self._where(query, inspect.currentframe())

    def _where(self, query: "str | pd.Series | Mask", called: FrameType | None = None) -> "Survey":
        if not isinstance(query, str):
            is_aligned = not isinstance(query, pd.Series) or query.index.equals(self.persons.index)
            if not is_aligned or np.shape(query) != (len(self.persons),) or np.asarray(query).dtype != bool:
                raise InputError("where takes a query, or True or False for each row of survey.persons.")
            return self._part(np.asarray(query), "selected respondents", {})
        caller, names = called.f_back if called else None, names_in(query)
        variables = {**caller.f_globals, **caller.f_locals} if caller else {}
        chosen = matching(self.persons, query, variables, self.label)
        used = {name: variables[name] for name in names if f"@{name}" in query and name in variables}
        for name in sorted(used, key=len, reverse=True):
            query = query.replace(
                f"@{name}", repr(used[name].item() if isinstance(used[name], np.generic) else used[name])
            )
        # A title is published, and so must not repeat identifiers.
        words = "selected respondents" if "person_id" in names or len(query) > 200 else f"where {query}"
        return self._part(
            chosen, words, {name: self.whole.persons[name] for name in names if name in self.whole.covariates}
        )

    def _part(self, chosen: Mask, words: str, chosen_by: Mapping[str, pd.Series]) -> "Survey":
        if not (chosen & self.is_respondent).any():
            raise InputError(f"{self.label}, {words}: nobody is left. Choose a wider part.")
        rows, dates = np.flatnonzero(chosen), Completion.of(self).keeping(chosen)
        outer = self.part_of or Part(self, np.arange(len(chosen)), {})
        clusters = pd.concat([self.persons[["stratum", "psu"]][~chosen], self.emptied_clusters])
        part = replace(
            self,
            persons=self.persons[chosen].reset_index(drop=True),
            unions=dates.unions,
            children=dates.children,
            dating=dates.dating,
            histories={sex: own for sex, own in self.histories.items() if (self.is_sex(sex) & chosen).any()},
            title=f"{self.label}, {words}",
            replicates=self.replicates and replace(self.replicates, weights=self.replicates.weights.iloc[rows]),
            emptied_clusters=clusters.drop_duplicates(),
            redraws=Redraws(dates, partial(_draws_of, self, chosen)),
            part_of=Part(outer.whole, outer.rows[rows], {**outer.chosen_by, **chosen_by}),
        )
        return replace(part, **_dating_counts(self, part, chosen)) if len(self.events) else part

    def with_draws(self, draws: Sequence["Survey"]) -> "Survey":
        """This survey with the dates of `draws` as its further completions; with none, it stands alone."""
        others = [Completion.of(draw) for draw in draws]
        return replace(self, redraws=Redraws(Completion.of(self), others.copy) if others else None)

    def _completed(self, dates: Completion) -> "Survey":
        persons = self.persons.assign(birth=dates.birth, left_home=dates.left_home)
        draw = replace(
            self, persons=persons, unions=dates.unions, children=dates.children, dating=dates.dating, redraws=None
        )
        vars(draw)["design"] = self.design
        return draw

    def drawn(self, event: str) -> Mask:
        """The rows of the event's table (see `EVENTS`) in which cleaning chose the month."""
        return self._dated(event, DRAWN)

    def imputed(self, event: str) -> Mask:
        """The rows of the event's table (see `EVENTS`) in which an unknown date was imputed."""
        return self._dated(event, IMPUTED)

    def imputed_by_provider(self, event: str, months: bool = False) -> Mask:
        """The rows of the event's table (see `EVENTS`) whose date the survey's provider had imputed.

        With `months`, also those of which it imputed only the month, within a reported year or age.
        """
        return self._dated(event, PROVIDER_DATE | PROVIDER_MONTH * months)

    def _dated(self, event: str, how: int) -> Mask:
        if event not in EVENTS:
            raise InputError(f"No kind of date is called {event!r}; choose from {', '.join(EVENTS)}.")
        rows = len(getattr(self, EVENTS[event][0]))
        codes = self.dating.get(event)
        return np.zeros(rows, dtype=bool) if codes is None or len(codes) != rows else (codes & how) > 0

    @cached_property
    def design(self) -> SurveyDesign:
        """Strata and clusters of the whole sample. A subgroup is a mask over it, never a smaller design."""
        if (part := self.part_of) is not None and len(part.rows) == len(self.persons):
            clusters = part.whole.persons[["stratum", "psu"]].iloc[part.rows].reset_index(drop=True)
            is_unchanged = (self.replicates is None) == (part.whole.replicates is None)
            if is_unchanged and clusters.equals(self.persons[["stratum", "psu"]]):
                return part.whole.design.keeping(part.rows)
        if self.replicates is not None:
            return SurveyDesign.from_replicates(
                self.persons["weight"], self.replicates.weights, self.replicates.factors
            )
        if self.emptied_clusters is None:
            return SurveyDesign.from_labels(self.persons["stratum"], self.persons["psu"])
        labels = pd.concat([self.persons[["stratum", "psu"]], self.emptied_clusters])
        return SurveyDesign.from_labels(labels["stratum"], labels["psu"]).keeping(np.arange(len(self.persons)))

    @property
    def concurrent(self) -> Mask:
        """The rows of `unions` that went on beside the next, and end as if by widowhood where that one began."""
        if "concurrent" not in self.unions:
            return np.zeros(len(self.unions), dtype=bool)
        return self.unions["concurrent"].eq(True).to_numpy()

    def is_sex(self, *sexes: str) -> Mask:
        for sex in sexes:
            if sex not in SEXES:
                raise InputError(f"sex is {sex!r}; give 'female' or 'male'.")
        matches = np.zeros(len(self.persons), dtype=bool)
        for sex in sexes:
            matches |= (self.persons["sex"] == sex).to_numpy()
        return matches

    def lacks(self, sex: str, needs: Iterable[str]) -> str | None:
        """A sentence that says which of `needs` was not collected for `sex`; None if all were."""
        if sex not in self.histories:
            return f"The source has no {SEXES[sex]}."
        needed = set(needs)
        if unknown := needed - set(HISTORIES):
            raise InputError(f"No history is called {min(unknown)!r}; choose from {', '.join(HISTORIES)}.")
        absent = [name for name in HISTORIES if name in needed - self.histories[sex]]
        if not absent:
            return None
        reasons = dict.fromkeys(self.uncollected[name] for name in absent if name in self.uncollected)
        return " ".join([f"The source has no {listed(map(HISTORIES.get, absent), 'or')} for {SEXES[sex]}.", *reasons])

    def require(self, sex: str, needs: Iterable[str], purpose: str) -> None:
        if reason := self.lacks(sex, needs):
            raise MissingHistoryError(f"{self.label} cannot give {purpose}. {reason}")

    def __repr__(self) -> str:
        sizes = {"respondent": self.is_respondent.sum(), "union": len(self.unions), "child": len(self.children)}
        return f"{self.label}: {', '.join(counted(size, noun) for noun, size in sizes.items())}"


def _draws_of(survey: Survey, chosen: Mask) -> list[Completion]:
    return [Completion.of(draw).keeping(chosen) for draw in survey.draws]


def dates_among(survey: Survey, event: str, members: Mask) -> list[int]:
    """How many of the members' events of one kind have a date, had its month drawn, and had it imputed."""
    name, column = EVENTS[event]
    table = getattr(survey, name)
    own = members if name == "persons" else members[table["person"].to_numpy()]
    kinds = (table[column].to_numpy() < NEVER, survey.drawn(event), survey.imputed(event))
    return [int(np.count_nonzero(own & kind)) for kind in kinds]


def _dating_counts(survey: Survey, part: Survey, chosen: Mask) -> dict[str, Any]:
    """A part's `events` and `losses`. Lost events are spread evenly, unless the part is some levels of a covariate."""
    assert part.part_of is not None
    losses, gone = {}, None
    for name in (name for name in part.part_of.chosen_by if name in survey.losses):
        levels = survey.persons[name].astype(object).fillna("unknown").astype(str)
        if not levels[~chosen].isin(held := levels[chosen].unique()).any():
            gone = survey.losses[name]
            losses = {name: gone[gone["level"].isin(held)]}
    events = survey.events[survey.events.index.isin(list(part.histories), level=0)].astype(float)
    for sex, event in events.index:
        dated, drawn, imputed = dates_among(part, event, part.is_sex(sex) & part.is_respondent)
        reported, lost = events.loc[(sex, event), ["reported", "lost"]]
        placed = [0, 0] if gone is None else [t[event][t["sex"] == sex].sum() for t in (gone, *losses.values())]
        lost = placed[1] + (lost - placed[0]) * (dated / (reported - lost) if reported > lost else chosen.mean())
        events.loc[(sex, event), ["reported", "drawn", "imputed", "lost"]] = dated + lost, drawn, imputed, lost
    return {"events": events.round().astype(int), "losses": losses}
