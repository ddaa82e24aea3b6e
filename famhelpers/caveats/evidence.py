"""The flags that a survey and a window earn. Every method asks here, and says only what its cells are."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from famhelpers.caveats import ages, covariates, dates, samples, sizes
from famhelpers.caveats.caveat import Caveat
from famhelpers.caveats.contradictions import Contradiction, Contradictions
from famhelpers.caveats.flags import Flag, raised, sentences
from famhelpers.caveats.sizes import Cells
from famhelpers.cleaning.children import leaving_not_asked
from famhelpers.months import Floats, Integers, Mask
from famhelpers.survey import Survey
from famhelpers.windows import Window

Sexes = tuple[str, ...]
#: For each cell, the share of those behind it that some respondents, or some children, make up.
ShareOf = Callable[[Mask], Floats | float]
FAMILY_EVENTS = ("union_start", "marriage", "union_end", "child_birth")
CHILDHOOD_EVENTS = (*FAMILY_EVENTS, "child_left")
UNSIZED, _AT_A_HALF = Cells(), Cells(50.0, 100)
_BOTH = {"child_birth", "union_start"}


class Evidence:
    """What a survey shows of its own faults within a window. The work is shared between the results that ask."""

    def __init__(self, survey: Survey, window: Window | str | None = None) -> None:
        self.survey, self.window = survey, Window.of(window)
        self._limits: dict[Sexes, ages.AgeLimit] = {}
        self._counts: dict[tuple[Sexes, object], dict[str, Floats]] = {}
        self._settled: dict[str, int] = {}
        self._contradicted: dict[tuple[str, Sexes, bytes], list[Contradiction]] = {}

    def of_histories(
        self, cells: Cells = UNSIZED, sexes: Iterable[str] = ("female",), events: Iterable[str] = FAMILY_EVENTS
    ) -> list[Flag]:
        """The flags of estimates that read these kinds of date (`survey.EVENTS`) in the reports of these sexes."""
        sexes, events = tuple(sexes), tuple(events)
        flags = [
            *self.dates(cells, self.dating(sexes, events), follows_unions="union_end" in events),
            *self.contradicted(cells, sexes, events),
            *self.later_covariates(lambda young: self._share(young, sexes)),
            *self.weight_scales(sexes, self.members & self.survey.is_sex(*sexes)),
            *(self.concurrent_unions if "male" in sexes and "union_end" in events else ()),
        ]
        is_selected = any(samples.selection_of(self.survey, sex) for sex in sexes)
        return [*flags, Flag(samples.selected_sample(self.survey))] if is_selected else flags

    def of_children(self, cells: Cells, sex: str, unasked: Floats | float) -> list[Flag]:
        """Those of one parent's reports on children, but for the age limit. `unasked` is as in `assumed_staying`."""
        flags = self.of_histories(cells, (sex,), CHILDHOOD_EVENTS)
        if self.survey.selection == "mothers":  # every child has one
            flags = [flag for flag in flags if flag.caveat.name != "selected_sample"]
        return [*flags, *self.assumed_staying(sex, lambda _: unasked)]

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        return self.window.bounds(self.survey.persons)

    @cached_property
    def members(self) -> Mask:
        """The respondents who are in the window."""
        return np.less(*self.bounds)

    def _share(self, some: Mask, sexes: Sexes) -> float:
        weight = self.survey.persons["weight"].to_numpy(float) * (self.members & self.survey.is_sex(*sexes))
        return float(weight[some].sum() / weight.sum()) if weight.any() else 0.0

    def dating(
        self, sexes: Sexes, events: Iterable[str], level: tuple[str, str] | None = None, members: Mask | None = None
    ) -> list[dates.Dating]:
        """How these kinds of event were dated in the window, or among the `members` of one level of a covariate."""
        if (sexes, level) not in self._counts:
            if members is None and (self.members.all() or not self.survey.dating):
                counts = dates.counts_of(self.survey, sexes)
            else:
                counts = dates.counts_among(self.survey, sexes, self.members if members is None else members, level)
            self._counts[sexes, level] = counts
        return dates.shares(self.survey, self._counts[sexes, level], events)

    def dates(
        self, cells: Cells, found: list[dates.Dating], follows_unions: bool = False, begun: Mask | bool = True
    ) -> Iterator[Flag]:
        """years_only, and lost_events on the cells in which events have `begun`."""
        reads_both = {one.event for one in found} >= _BOTH
        if follows_unions and self.misses_short_unions:
            yield Flag(dates.short_unions())
        elif drawn := max((one.drawn for one in found), default=0):
            months, unknown, linked = self._drawing
            unknown *= bool(np.any(cells.by_direct_marriage))
            size = sizes.of_drawn_months(cells, drawn * months / 12, unknown, linked, reads_both)
            size = size + (np.nan if months > dates.LONGEST_TRIED else 0)
            yield Flag(dates.years_only(unknown), np.isfinite(size) | (drawn * months / 12 >= dates.DRAWN), size)
        undated = [one for one in found if one.event != "birth" and one.lost + one.imputed]
        if undated:
            worst = max(undated, key=lambda one: float(one.size(_AT_A_HALF, reads_both)))
            size = worst.size(cells, reads_both)
            yield Flag(dates.lost_events(worst), begun & (np.isfinite(size) | worst.is_material), size)
            if any(one.imputed >= dates.MANY_IMPUTED for one in undated):
                # They may be unlike the rest. And a few events that are moved change a cell by more than `size`.
                yield Flag(dates.lost_events(worst), begun, np.nan if cells.rests_on_few else size, however_small=True)
        # No interval allows for a provider's imputations, so many of them are always told of.
        counted = "union_end" if follows_unions else cells.counts_first
        for one in (one for one in found if one.event == counted and one.by_provider >= dates.UNDATED):
            yield Flag(dates.lost_events(one), begun, one.size(cells, reads_both), however_small=True)

    @cached_property
    def misses_short_unions(self) -> bool:
        return dates.misses_short_unions(self.survey)

    @cached_property
    def _drawing(self) -> tuple[float, float, bool]:
        return dates.how_drawn(self.survey)

    @cached_property
    def contradictions(self) -> Contradictions:
        return Contradictions(self.survey)

    def contradicted(
        self, cells: Cells, sexes: Sexes, events: Iterable[str], members: Mask | None = None, begun: Mask | bool = True
    ) -> Iterator[Flag]:
        members = self.members if members is None else members
        for event in events if self.contradictions else ():
            if (key := (event, sexes, np.packbits(members).tobytes())) not in self._contradicted:
                self._contradicted[key] = list(self.contradictions.among(members, sexes, [event]))
            for found in self._contradicted[key]:
                is_sized = event == cells.counts_first
                yield Flag(found.caveat, begun, found.shift(np.asarray(cells.estimate)) if is_sized else np.nan)

    def age_limit(self, sexes: Sexes) -> ages.AgeLimit:
        if sexes not in self._limits:
            self._limits[sexes] = ages.AgeLimit(self.survey, self.window, sexes)
        return self._limits[sexes]

    def hidden_children(self, sex: str, months: int) -> ages.Hidden:
        """By month of age, the children whose parent of this sex is too old for the survey."""
        children = self.survey.children
        own = (children["kind"] == "biological").to_numpy()
        parent, birth = (children[name].to_numpy()[own] for name in ("person", "birth"))
        return self.age_limit((sex,)).hidden(parent, birth, months)

    def later_covariates(self, share_of: ShareOf, split: Mapping[str, pd.Series] | None = None) -> Iterator[Flag]:
        """For the covariates that chose this part of a survey, and those that `split` it."""
        survey = self.survey
        chosen_by = {} if survey.part_of is None else survey.part_of.chosen_by
        for name, values in {**(split or {}), **chosen_by}.items():
            if name not in self._settled:
                among = survey if len(values) == len(survey.persons) else survey.whole
                self._settled[name] = covariates.settled_age(among, values)
            if age := self._settled[name]:
                share = share_of((survey.persons["interview"] - survey.persons["birth"]).to_numpy() < 12 * age)
                yield Flag(covariates.unsettled(name, age, float(np.max(share))), share >= covariates.MATERIAL)

    @cached_property
    def men_to_women(self) -> float:
        return samples.men_to_women(self.survey)

    @cached_property
    def _fieldwork(self) -> samples.Fieldwork:
        return samples.Fieldwork(self.survey)

    def weight_scales(self, pooled: Sexes, respondents: Integers | Mask, balanced: bool = False) -> list[Flag]:
        if len(pooled) > 1 and self.men_to_women != 1:
            return [Flag(samples.sexes_on_two_scales(self.men_to_women, balanced))]
        return list(map(Flag, self._fieldwork.on_different_scales(respondents)))

    @cached_property
    def concurrent_unions(self) -> list[Flag]:
        return list(map(Flag, samples.concurrent_unions(self.survey)))

    @cached_property
    def unasked(self) -> Mask:
        """The rows of `survey.children` that were too old at interview to be asked about."""
        return leaving_not_asked(self.survey)

    def assumed_staying(self, sex: str, share_of: ShareOf) -> Iterator[Flag]:
        """`share_of` is given the `unasked` children."""
        if "children_leaving" not in self.survey.histories.get(sex, ()):
            yield Flag(samples.assumed_staying(self.survey))
        elif self.survey.child_followed_until is not None:
            share = np.minimum(share_of(self.unasked), 0.99)
            yield Flag(samples.assumed_staying(self.survey, float(np.max(share))), share >= samples.UNASKED)

    def unasked_by_month(self, sex: str, months: int) -> Floats:
        """For each month of age, the share of the children in the window whose leaving was not asked."""
        parent, birth = (self.survey.children[name].to_numpy() for name in ("person", "birth"))
        own = (self.survey.children["kind"] == "biological").to_numpy() & self.survey.is_sex(sex)[parent]
        first, last = (np.clip(bound[parent[own]] - birth[own], 0, months).astype(np.intp) for bound in self.bounds)
        unasked, seen = (
            np.cumsum(np.bincount(first, some, months + 1) - np.bincount(last, some, months + 1))[:-1]
            for some in (self.unasked[own], None)
        )
        return np.asarray(unasked / np.maximum(seen, 1))


def so_far(monthly: Floats) -> Floats:
    """The mean of a monthly series up to each month."""
    return np.cumsum(monthly) / np.arange(1, len(monthly) + 1)


def of_whole(flags: Iterable[Flag]) -> tuple[Caveat, ...]:
    """The caveats of a result that has no cells to judge, and so no sizes."""
    return sentences(raised(flags, np.ones(1, dtype=bool)), "", lambda _: "")


def for_histories(
    survey: Survey,
    window: Window | str | None,
    sexes: Iterable[str] = ("female",),
    events: Iterable[str] = FAMILY_EVENTS,
) -> tuple[Caveat, ...]:
    """The caveats, without sizes, of anything that reads these kinds of date in the reports of these sexes."""
    return of_whole(Evidence(survey, window).of_histories(UNSIZED, sexes, events))


def for_children(
    survey: Survey, window: Window | str | None, sexes: Iterable[str] = ("female",), until: float = 15
) -> tuple[Caveat, ...]:
    """Those of `for_histories`, with age_limit and assumed_staying, of anything on children up to age `until`."""
    evidence, months, flags = Evidence(survey, window), int(np.ceil(12 * until)), []
    for sex in sexes:
        flags += evidence.of_children(UNSIZED, sex, evidence.unasked_by_month(sex, months).mean())
        hidden = evidence.hidden_children(sex, months).share.mean()
        flags.append(evidence.age_limit((sex,)).flag("mothers" if sex == "female" else "fathers", hidden))
    return of_whole(flags)


def later_covariate(survey: Survey, name: str, chosen: Mask | None = None) -> tuple[Caveat, ...]:
    """The caveat for a result by the covariate `name`, which rests on the respondents `chosen`, if it is earned."""
    if name not in survey.covariates or name in survey.dated_covariates:
        return ()
    weight = survey.persons["weight"].to_numpy() * (True if chosen is None else chosen)
    split = {name: survey.whole.persons[name]}
    return of_whole(Evidence(survey).later_covariates(lambda young: weight[young].sum() / (weight.sum() or 1), split))
