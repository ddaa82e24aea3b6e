"""What the cells of a family table rest on, from which their caveats and sizes follow."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from famhelpers.caveats import Caveat, Cells, Evidence, ages, dates, samples, sizes
from famhelpers.caveats.flags import SMALL, Flag, as_ranges, raised, sentences
from famhelpers.estimates.groups import name_of, values_of
from famhelpers.lifetables.availability import rests_on_stand_ins
from famhelpers.lifetables.blocks import Block
from famhelpers.lifetables.catalogue import CATALOGUE
from famhelpers.lifetables.counting import count
from famhelpers.lifetables.curves import QUANTILES, ProductLimit
from famhelpers.lifetables.declarations import Distribution, Reading, Table
from famhelpers.lifetables.episodes import Episodes
from famhelpers.lifetables.risk_sets import Followed, Follower, Heading
from famhelpers.lifetables.shares import ObservedShares
from famhelpers.months import NEVER, Floats, Mask
from famhelpers.windows import Window

# An interval narrower than this, in points, says enough however few the events.
_NARROW = 3.0
#: The tables of which `Cells.by_birth_order` holds, and `Cells.by_direct_marriage`.
_BY_BIRTH_ORDER, _BY_DIRECT_MARRIAGE = {34, *range(36, 43)}, {*range(2, 6), *range(19, 26)}
#: The kind of date whose first occurrence a table of adults counts.
_FIRST_OF = {
    "left_home": "left_home",
    "first_union": "union_start",
    "first_marriage": "marriage",
    "first_child": "child_birth",
}


class Estimated(NamedTuple):
    """One column of a table, with what lies behind it in each completion of the survey."""

    table: Table | Distribution
    heading: Heading
    followed: Followed
    fits: list[ProductLimit] | list[ObservedShares]
    block: Block
    freedom: int | None

    def share_of(self, part: Followed) -> Floats:
        """For each cell, the share of those at risk that `part` makes up, averaged over its months."""
        fit = self.fits[0]
        present = count(part.episodes, fit.weight, len(fit.exposed), len(fit.counts.present)).present.sum(axis=0)
        return self.block.mean(present / np.where(fit.exposed > 0, fit.exposed, np.inf))


class TableCaveats:
    """Finds the flags of one survey's tables, sharing the work between them."""

    def __init__(self, follower: Follower, window: Window, balance_sexes: bool) -> None:
        self.follower, self.survey, self.balance_sexes = follower, follower.survey, balance_sexes
        self.evidence = Evidence(self.survey, window)
        self.evidence.bounds = follower.start, follower.stop
        self._hidden: dict[tuple[object, ...], ages.Hidden] = {}
        self._levels: dict[str, Mask | None] = {}

    def flags(self, column: Estimated) -> list[Flag]:
        block = column.block
        if not block.estimated.any():
            return []
        error = _errors(block)
        found = [*self._histories(column), *self._ages(column, error), *self._sample(column), *self._precision(column)]
        if not found:
            return []
        limit = sizes.yardstick(error, block.values[:, 2], block.values[:, 3], block.unit)
        found = [
            flag._replace(size=_with_summaries(block, flag.size, 0 * limit if flag.however_small else limit))
            for flag in found
        ]
        return raised(found, block.estimated, limit)

    @cached_property
    def _birth(self) -> Floats:
        return self.survey.persons["birth"].to_numpy(float)

    def _at_level(self, level: str | None) -> Mask | None:
        """The respondents who are in the window and at this level of the split; None for all in the window."""
        if level is not None and level not in self._levels:
            levels = self.follower.levels("adults")
            is_all = levels is None or level == levels.before
            self._levels[level] = None if levels is None or is_all else self.evidence.members & levels.is_level(level)
        return None if level is None else self._levels[level]

    def _histories(self, column: Estimated) -> Iterator[Flag]:
        table, block, (_, level, sexes) = column.table, column.block, column.heading
        events, members = dates.events_in(column.followed.needs), self._at_level(level)
        split = None if members is None else (str(name_of(self.follower.by)), str(level))
        dating = self.evidence.dating(sexes, events + ("birth",) * (table.unit == "adults"), split, members)
        is_vague = self.evidence.misses_short_unions or any(one.drawn or one.imputed or one.lost for one in dating)
        if not (is_vague or self.evidence.contradictions):
            return
        cells = _cells(column)
        if is_vague:
            dating = [self._in_own_unions(column, one) for one in dating]
            yield from self.evidence.dates(cells, dating, table.unit == "unions", block.cases > 0)
        if self.evidence.contradictions:
            members = self.evidence.members if members is None else members
            if table.unit == "adults":  # those who enter the window past the table's ages play no part in it
                members = members & (self.follower.start - self._birth < 12 * (np.nanmax(block.x, initial=15) + 1))
            yield from self.evidence.contradicted(cells, sexes, events, members, block.cases > 0)

    def _in_own_unions(self, column: Estimated, found: dates.Dating) -> dates.Dating:
        """The provider's share among the ends that a table of unions reads: it may have imputed marriages' alone."""
        table = column.table
        if found.event != "union_end" or not found.by_provider or table.unit != "unions":
            return found
        unions, rows = self.survey.unions, column.followed.rows
        rows = rows[unions["end"].to_numpy()[rows] < NEVER]
        terms = (table.event, table.censor, table.competing) if isinstance(table, Table) else ()
        if any("marriage" in (term if isinstance(term, tuple) else (term,)) for term in terms):
            rows = rows[unions["marriage"].to_numpy()[rows] == NEVER]
        share = float(self.survey.imputed_by_provider("union_end")[rows].mean()) if len(rows) else 0.0
        return found._replace(imputed=found.imputed - found.by_provider + share, by_provider=share, of_own_unions=True)

    @cached_property
    def _past_old_age(self) -> Mask:
        return self.survey.persons["interview"].to_numpy(float) - self._birth >= 12 * ages.OLD_AGE

    def _ages(self, column: Estimated, error: Floats) -> Iterator[Flag]:
        table, followed = column.table, column.followed
        if table.unit == "adults":
            return
        limit, hidden = self.evidence.age_limit(column.heading.sexes), self._hidden_from(column)
        if (share := column.block.mean(hidden.share) * column.block.estimated).max() >= ages.NOTICEABLE:
            shift = _without_age_limit(column, limit, hidden)
            yield limit.flag("mothers" if table.unit == "children" else "unions", share, shift, error)
        chosen = self.evidence.window.ages
        if table.unit == "unions" and limit.upper > ages.OLD_AGE and (chosen is None or chosen[0] < ages.OLD_AGE):
            followed = followed[self._past_old_age.take(followed.episodes.person)]
            old = followed.since(followed.step_of(self._birth[followed.episodes.person] + 12 * ages.OLD_AGE))
            share = column.share_of(old) * column.block.estimated
            yield Flag(ages.old_ages(float(share.max())), share >= ages.MATERIAL)

    def _hidden_from(self, column: Estimated) -> ages.Hidden:
        """The hidden among the units of the table's own kind, by step of its clock. Lone mothers are young, say."""
        table, sexes, followed = column.table, column.heading.sexes, column.followed
        among = table.among if isinstance(table, Table) and not table.from_share else None
        key, months = (table.unit, table.clock, among, sexes), len(column.fits[0].exposed)
        if key not in self._hidden or len(self._hidden[key].share) < months:
            units = self.follower.units(table.unit)
            some = ages.thinned(len(units.person))
            own = slice(None) if among is None else Reading(units).condition(among)[some]
            person, origin = units.person[some][own], followed.origin[some][own]
            limit = self.evidence.age_limit(sexes)
            self._hidden[key] = limit.hidden(person, origin, max(months, 200), table.unit == "unions")
        steps = np.maximum(np.arange(months) - followed.lead, 0)
        return ages.Hidden(*(monthly[steps] for monthly in self._hidden[key]))

    @cached_property
    def _split(self) -> dict[str, pd.Series]:
        """The covariate that splits the tables, if it was measured at interview."""
        by, survey = self.follower.by, self.survey
        if by is None or (isinstance(by, str) and (by not in survey.covariates or by in survey.dated_covariates)):
            return {}
        return {str(name_of(by)): survey.whole.persons[by] if isinstance(by, str) else values_of(by, survey)}

    def _sample(self, column: Estimated) -> Iterator[Flag]:
        survey, evidence, by = self.survey, self.evidence, name_of(self.follower.by)
        table, sexes, followed = column.table, column.heading.sexes, column.followed
        person = followed.episodes.person

        def share_of_young(young: Mask) -> Floats:
            share, until = column.share_of(followed[young[person]]), column.block.until
            # A curve carries what went wrong at young ages to all later ones.
            share = np.max(share * (until <= until[:, None]), axis=1) if isinstance(table, Table) else share
            return share * column.block.estimated

        def share_of_children(children: Mask) -> Floats:
            own = children[self.follower.units("children").rows][followed.rows]
            return column.share_of(followed[own]) * column.block.estimated

        yield from evidence.later_covariates(share_of_young, self._split)
        is_split = by not in (None, "cohort", "sex") or bool(survey.part_of and survey.part_of.chosen_by)
        if any(rests_on_stand_ins(survey, table, followed.needs, sex) for sex in sexes):
            yield Flag(samples.selected_sample(survey))
        elif is_split and not survey.is_respondent[person].all():
            yield Flag(samples.selected_sample(survey, split=True))
        if "male" in sexes and (table.unit == "unions" or table.number in (12, 13)):
            yield from evidence.concurrent_unions
        yield from evidence.weight_scales(() if by == "sex" else sexes, person, self.balance_sexes)
        if "children_leaving" in followed.needs:
            yield from evidence.assumed_staying("female", share_of_children)

    def _precision(self, column: Estimated) -> Iterator[Flag]:
        if column.freedom is None:
            return
        block = column.block
        if not self.survey.design.is_simple:
            yield from (Flag(caveat, block.estimated) for caveat in samples.few_clusters(column.freedom))
        is_percent, is_mean = block.statistic >= 0, block.is_mean
        few = np.minimum(block.cases, np.where(is_mean, np.inf, block.others)) < samples.FEWEST_EVENTS
        wide = is_percent & (block.values[:, 3] - block.values[:, 2] > _NARROW)
        yield Flag(samples.few_events(0)[0], few & (wide | is_mean))


def _cells(column: Estimated) -> Cells:
    """A column's percents. A table of your own is taken to depend on every order of events that it could."""
    table, block = column.table, column.block
    percent, step = np.where(block.unit == "percent", block.values[:, 0], np.nan), np.zeros(len(block.x))
    if isinstance(table, Distribution):
        if (by_age := block.measure == "share_at_age").any():
            step[by_age] = sizes.steeper_step(percent[by_age].reshape(-1, table.months // 12)).ravel()
        return Cells(percent, 100, step, is_time_spent=table.months > 1)
    step[block.statistic >= 0] = sizes.steeper_step(percent[block.statistic >= 0])
    papers = CATALOGUE.get(table.number)
    is_own = not isinstance(papers, Table) or replace(table, years=papers.years) != papers
    by_order, by_direct = table.number in _BY_BIRTH_ORDER, table.number in _BY_DIRECT_MARRIAGE
    if is_own:
        read = set(dates.events_in(column.followed.needs))
        by_order, by_direct = ({"union_start", other} <= read for other in ("child_birth", "marriage"))
    first = _FIRST_OF.get(str(table.event)) if table.unit == "adults" else None
    return Cells(percent, 100, step, by_order, by_direct, first)


def _errors(block: Block) -> Floats:
    """Standard errors. For a percent that has none, that of a simple sample of those at risk stands in."""
    estimate, se = block.values.T[:2]
    return np.where(np.isnan(se), np.sqrt(np.abs(estimate * (100 - estimate)) / np.maximum(block.at_risk, 1)), se)


def _without_age_limit(column: Estimated, limit: ages.AgeLimit, hidden: ages.Hidden) -> Floats:
    """How far each percent would move if the rates were those of all ages at the origin."""
    fit, block, followed = column.fits[0], column.block, column.followed
    some = ages.thinned(len(followed.rows))
    person, entry, exit, event = (array[some] for array in followed.episodes.arrays())
    maturity = ages.maturity(limit.age_at(person, followed.origin[followed.rows[some]]))
    each, (kinds, months) = Episodes(np.arange(len(person)), entry, exit, event), fit.counts.present.shape
    moments = [count(each, fit.weight[person] * maturity**power, months, kinds) for power in range(3)]
    present, shift = np.array([one.present for one in moments]), np.full(len(block.x), np.nan)
    is_main, exposure = block.statistic >= 0, present.sum(axis=1)
    if isinstance(fit, ProductLimit):
        ratios = hidden.rate_ratios(np.array([one.leaving[1:] for one in moments]), exposure)
        hazard = fit.hazard * np.where(fit.hazard > 0, ratios, 1 + 0 * ratios)
        hazard /= np.maximum(hazard.sum(axis=0), 1)
        survival = np.concatenate([[1.0], np.cumprod(1 - hazard.sum(axis=0))[:-1]])
        moved = np.cumsum(survival * hazard[fit.cause - 1] - fit.density)[fit.last] * (fit.steps > 0)
        shift[is_main] = moved[block.statistic[is_main]]
    else:
        states = fit.counts.present * hidden.rate_ratios(present, exposure)
        moved = (states / np.where(fit.exposed > 0, states.sum(axis=0), np.nan)).T @ fit.totals - fit.monthly
        shift[is_main] = moved.mean(axis=0)
        by_age = moved[: months // 12 * 12, : np.count_nonzero(block.measure == "share")]
        shift[~is_main] = by_age.T.reshape(-1, 12).mean(axis=1)
    return 100 * shift


def _with_summaries(block: Block, size: Floats | float, limit: Floats) -> Floats | float:
    """The sizes of a curve's percents, with those that follow for its means and quantiles, in years."""
    curve = block.measure == "cumulative"
    if not isinstance(size, np.ndarray) or not size.ndim or not curve.any():
        return size
    size, percent, moved = size.copy(), block.values[curve, 0], size[curve]
    if np.all(moved < SMALL / 2 * limit[curve]):  # far too small to matter in a summary either
        return np.where(curve, size, 0)
    # A quantile goes with the years around it.
    matters = np.where(moved < SMALL * limit[curve], 0, moved)
    for row in np.flatnonzero(~curve & block.estimated):
        measure, year = block.measure[row], int(np.searchsorted(block.until[curve], block.until[row]))
        if measure == "truncated_mean":
            size[row] = moved.sum() / 100
        elif measure == "conditional_mean":
            size[row] = np.abs(moved - percent * moved[-1] / percent[-1]).sum() / percent[-1]
        else:
            level, before = 100 * QUANTILES[measure.removesuffix("_interpolated")], max(year - 1, 0)
            could_be_either = np.count_nonzero(np.abs(percent - level) < matters)
            within_year = matters[before : year + 1].max() / max(percent[year] - percent[before], 1e-9)
            is_whole = measure in QUANTILES or not year  # what is reached at the origin has no slope to move along
            size[row] = could_be_either + 0 * within_year if is_whole else np.minimum(within_year, could_be_either + 1)
            if is_whole and not could_be_either and not limit.any():  # it is flagged anyway, and 0 would promise much
                size[row] = np.nan
    return size


def table_caveats(columns: list[Estimated], flags: list[list[Flag]]) -> tuple[Caveat, ...]:
    """One caveat of each name, in the words of its worst column, saying where in the table it falls."""
    if not any(flags):
        return ()
    ends = np.cumsum([len(column.block.x) for column in columns])
    several_groups = len({column.heading.group for column in columns}) > 1
    shown = sum(column.block.estimated.any() for column in columns)

    def place(cells: Mask) -> str:
        places = []
        for column, own in zip(columns, np.split(cells, ends[:-1]), strict=True):
            group, level, _ = column.heading
            heading = group if level is None else f"{group}, {level}" if several_groups else level
            places += [(heading, _place(column, own))] if own.any() else []
        if len(places) == shown and len({where for _, where in places}) == 1:
            return places[0][1]
        return "; ".join(f"{name}: {where or 'all'}" for name, where in places) if len(places) <= 2 else "some cells"

    units = np.concatenate([column.block.unit for column in columns])
    estimated = np.concatenate([column.block.estimated for column in columns])
    of_cell = np.searchsorted(ends, np.arange(ends[-1]), side="right")
    single_ages = np.concatenate([column.block.measure == "share_at_age" for column in columns])
    whole = (flag.among(of_cell == at) for at, own in enumerate(flags) for flag in own)
    return sentences(whole, units, place, single_ages & (estimated & ~single_ages).any())


def _place(column: Estimated, cells: Mask) -> str:
    block = column.block
    main = block.estimated & (block.statistic >= 0)
    if main.any() and cells[main].all():
        return ""
    x = np.unique(block.x[cells & np.isfinite(block.x)]).astype(int)
    if not len(x):
        return "the mean" if isinstance(column.table, Table) else "some family types"
    span = as_ranges(x.tolist())
    if column.table.axis == "Age":
        in_rows = isinstance(column.table, Distribution) and cells[main].any()
        return f"{'some family types, and ' * bool(in_rows)}age{'s' if len(x) > 1 else ''} {span}"
    return f"at {span} year{'' if span == '1' else 's'}"
