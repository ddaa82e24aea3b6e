"""From a survey and declarations to estimates."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from famhelpers.asking import takes_edition
from famhelpers.caveats.flags import columns as caveat_columns
from famhelpers.caveats.samples import UNASKED
from famhelpers.errors import DataWarning, InputError
from famhelpers.estimates.groups import name_of
from famhelpers.estimates.small_cells import MIN_AT_RISK
from famhelpers.lifetables import late_start
from famhelpers.lifetables.availability import joined, order_unknown, why_not
from famhelpers.lifetables.blocks import curve_block, distribution_block, reported_states
from famhelpers.lifetables.catalogue import CATALOGUE
from famhelpers.lifetables.caveats import Estimated, TableCaveats, table_caveats
from famhelpers.lifetables.curves import ProductLimit
from famhelpers.lifetables.declarations import Distribution, Table
from famhelpers.lifetables.episodes import Episodes
from famhelpers.lifetables.estimator import ESTIMATES
from famhelpers.lifetables.influence import Influence
from famhelpers.lifetables.intervals import with_intervals
from famhelpers.lifetables.related import paper_number, related_cells
from famhelpers.lifetables.risk_sets import DrawFollowers, Followed, Follower, Heading
from famhelpers.lifetables.shares import ObservedShares
from famhelpers.lifetables.tables import FamilyTable, FamilyTables
from famhelpers.months import ADULT_AGE, Floats
from famhelpers.survey import SEXES, Survey
from famhelpers.windows import Window

_COUNTED = ("measure", "x", "state", "at_risk", "cases", "others")


@takes_edition
def family_tables(
    survey: Survey,
    window: Window | str | None = None,
    sex: str | None = None,
    by: str | pd.Series | None = None,
    tables: Iterable[int | Table] | None = None,
    *,
    intervals: bool = True,
    level: float = 0.95,
    min_at_risk: int = MIN_AT_RISK,
    parents_within: int = 9,
    until: int | None = None,
    assume_staying: bool = False,
    balance_sexes: bool = True,
) -> FamilyTables:
    """The family life tables of Andersson and Philipov (2002), for every table that the survey can give.

    Where dates were drawn or imputed, each estimate is the mean over the survey's completions, and its interval
    includes their spread.

    Args:
        survey: Cleaned histories, from `read_survey`, or an edition.
        window: The months that count; by default the six years before each interview.
        sex: "female" or "male" keeps one sex's reports.
        by: Gives each table by a covariate of the survey, by "cohort" (the respondent's decade of birth), by
            "union_order", by "sex", or by a Series with one label per row of `survey.persons`.
        tables: Numbers from 1 to 45, or your own `Table` declarations; all 45 by default.
        intervals: False skips standard errors and intervals.
        level: The intervals' confidence level.
        min_at_risk: A curve stops at the first month with fewer at risk, unweighted.
        parents_within: In Table 45, a union formed at most this many months after a birth is the parents'.
        until: The exact age at which tables of adults end, in place of the paper's 40.
        assume_staying: Where children's leaving was not asked, count them as staying, as the paper does.
        balance_sexes: Where the sexes' weights are on different scales, make them weigh alike in union tables.
    """
    choices = (sex, by, level if intervals else None, min_at_risk, parents_within, assume_staying, balance_sexes)
    plan = Plan(survey, Window.of(window), *choices)
    job, made, left_out = Tabulation(plan), {}, {}
    for declaration in (_declared(table, until) for table in (CATALOGUE if tables is None else tables)):
        if declaration.number in made or declaration.number in left_out:
            raise InputError(f"Two tables have the number {declaration.number}. Number your own from 46.")
        result = job.table(declaration)
        if isinstance(result, str):
            left_out[declaration.number] = result
        else:
            made[declaration.number] = result
    left_out = dict(sorted({**left_out, **job.empty}.items()))
    if any(table.declaration.unit == "children" and number not in (30, *left_out) for number, table in made.items()):
        job.warn_if_leaving_unasked()
    return FamilyTables.of(made, left_out, job.source)


def influences(
    survey: Survey,
    table: int | Table,
    window: Window | str | None = None,
    sex: str | None = None,
    by: str | pd.Series | None = None,
    **choices: Any,
) -> dict[tuple[str, str | None], Influence]:
    """One table's `FamilyTable.influences`. The other arguments are those of `family_tables`."""
    number = table.number if isinstance(table, Table) else table
    return family_tables(survey, window, sex, by, [table], **choices)[number].influences()


def _declared(table: int | Table, until: int | None) -> Table | Distribution:
    if not isinstance(table, Table | Distribution) and table not in CATALOGUE:
        raise InputError(f"There is no Table {table!r}. Give a number from 1 to 45, or a Table of your own.")
    if until is not None and until not in range(16, 101):
        raise InputError(f"until is {until!r}; give an age in whole years from 16 to 100, such as 50.")
    declared = table if isinstance(table, Table | Distribution) else CATALOGUE[table]
    if until is None or declared.unit != "adults" or declared.clock != "age_15":
        return declared
    if isinstance(declared, Table):
        return replace(declared, years=declared.years or int(until) - 15)
    return replace(declared, months=12 * (int(until) - 15), title=declared.title.replace("15–39", f"15–{until - 1}"))


@dataclass(frozen=True, eq=False)
class Plan:
    """A survey and the choices of `family_tables`: all that a table needs to be computed again."""

    survey: Survey
    window: Window
    sex: str | None = None
    by: str | pd.Series | None = None
    level: float | None = 0.95
    min_at_risk: int = MIN_AT_RISK
    parents_within: int = 9
    assume_staying: bool = False
    balance_sexes: bool = True

    def recomputed(
        self, table: FamilyTable, draws: bool = True
    ) -> tuple[Survey, dict[tuple[str, str | None], Estimated]]:
        survey = self.survey if draws else self.survey.with_draws([])
        found = Tabulation(replace(self, survey=survey, level=None)).columns(table.declaration)
        assert not isinstance(found, str)
        return self.survey, {column.heading[:2]: column for column in found[0]}

    def related(self, declared: Sequence[Table | Distribution]) -> pd.DataFrame:
        """The cells against which these tables of one unit are blanked."""
        papers = {table.number: table for table in declared if paper_number(table) > 0}
        ends = (15 + (one.horizon if isinstance(one, Table) else one.months // 12) for one in papers.values())
        until = max((end for end in ends if end > 15), default=None)  # a distribution of births spans no years
        siblings = {n: _declared(n, until) for n, table in CATALOGUE.items() if table.unit == declared[0].unit}
        tables = (*(siblings | papers).values(), *(table for table in declared if paper_number(table) < 0))
        if tables not in self._related:
            self._related[tables] = related_cells(self, tables)
        return self._related[tables]

    @cached_property
    def _related(self) -> dict[tuple[Table | Distribution, ...], pd.DataFrame]:
        return {}

    def cells(self, declared: Iterable[Table | Distribution]) -> pd.DataFrame:
        """These tables' estimates, with the people behind each."""
        job, blocks = Tabulation(self), []
        for table in declared:
            for column in () if isinstance(found := job.columns(table), str) else found[0]:
                named = {
                    "table": paper_number(table),
                    "group": column.heading.group,
                    "level": column.heading.level or "",
                    "units": (units := len(np.unique(column.followed.rows))),
                    "left": units - _events_counted(column.fits[0]),
                    "min_at_risk": self.min_at_risk,
                }
                counted = {name: getattr(column.block, name) for name in _COUNTED}
                blocks.append(pd.DataFrame(named | counted | {"estimate": column.block.values[:, 0]}))
        if not blocks:
            raise InputError(f"{job.source} gives none of these tables.")
        return pd.concat(blocks, ignore_index=True)


def _events_counted(fit: ProductLimit | ObservedShares) -> int:
    return int((fit.counts.exits[1:] * fit.usable).sum()) if isinstance(fit, ProductLimit) else 0


class Tabulation:
    """The work that the tables of one plan share."""

    def __init__(self, plan: Plan) -> None:
        self.plan, survey = plan, plan.survey
        self.sexes = tuple(SEXES) if plan.sex is None else (plan.sex,)
        chosen = survey.is_sex(*self.sexes)
        if not chosen.any():
            raise InputError(f"{survey.label} has no {SEXES[self.sexes[0]]}. Leave out the choice of sex.")
        self.source = f"{survey.label}, {plan.window}" + (f", {SEXES[plan.sex]}'s reports" if plan.sex else "")
        self.own = Follower(survey, plan.window, plan.by, plan.parents_within)
        birth = survey.persons["birth"].to_numpy()
        if not np.any(chosen & (np.maximum(self.own.start, birth + ADULT_AGE) < self.own.stop)):
            born, asked = birth // 12, survey.persons["interview"] // 12
            raise InputError(
                f"Nobody in {survey.label} is observed as an adult in the window '{plan.window}'. Its "
                f"respondents were born in {born.min():.0f}-{born.max():.0f} and interviewed up to "
                f"{asked.max():.0f}; choose a window within their lives."
            )
        self.weight = np.array(survey.persons["weight"], dtype=float)
        self.respondents = None if survey.is_respondent.all() else survey.is_respondent
        #: Why each table that has no value at all has none.
        self.empty: dict[int, str] = {}
        self.caveats = TableCaveats(self.own, plan.window, plan.balance_sexes)
        self.evidence = self.caveats.evidence

    @cached_property
    def _draws(self) -> DrawFollowers:
        return DrawFollowers(self.own, self.plan.window)

    @cached_property
    def _pooled_weight(self) -> Floats:
        if not self.plan.balance_sexes or self.evidence.men_to_women == 1:
            return self.weight
        return np.where(self.plan.survey.is_sex("male"), self.weight / self.evidence.men_to_women, self.weight)

    def table(self, table: Table | Distribution) -> FamilyTable | str:
        """The table, or the sentence that says why there is none."""
        if isinstance(found := self.columns(table), str):
            return found
        columns, notes = found
        if not any(column.block.estimated.any() for column in columns):
            too_few = f"Fewer than {self.plan.min_at_risk} are observed where the table begins, so it has no value."
            self.empty[table.number] = late_start.ORDER_UNKNOWN if late_start.ORDER_UNKNOWN in notes else too_few
        elif isinstance(table, Distribution) and not any(
            column.block.estimated[column.block.statistic >= 0].any() for column in columns
        ):
            notes.append("Not every age is observed, so only the shares at single ages are given, as in the figure.")
        flags = [self.caveats.flags(column) for column in columns]
        blocks = [
            {
                **{name: getattr(column.block, name) for name in _COUNTED},
                **dict(zip(ESTIMATES, column.block.values.T, strict=True)),
                "group": column.heading.group,
                "level": column.heading.level,
                **caveat_columns(own, len(column.block.x)),
            }
            for column, own in zip(columns, flags, strict=True)
        ]
        plan, caveats = self.plan, table_caveats(columns, flags)
        settings = (plan.min_at_risk, plan.level, caveats, plan.recomputed, plan.related)
        return FamilyTable.of(table, blocks, self.source, name_of(plan.by), notes, *settings)

    def columns(self, table: Table | Distribution) -> tuple[list[Estimated], list[str]] | str:
        """A table's columns and notes, or the sentence that says why there are none."""
        plan = self.plan
        if table.unit == "children" and "female" not in self.sexes:
            return "Children's tables use mothers' reports, and only men's were kept."
        if plan.by is not None and self.own.levels(table.unit) is None:
            return "It follows adults, who have no single union order."
        if name_of(plan.by) == "union_order" and (reason := order_unknown(plan.survey, self.sexes)):
            return reason
        followed = self.own.follow(table)
        candidates = ("female",) if table.unit == "children" else self.sexes
        reasons = {sex: why_not(plan.survey, table, followed.needs, sex, plan.assume_staying) for sex in candidates}
        sexes, lacking = tuple(sex for sex in candidates if not reasons[sex]), list(filter(None, reasons.values()))
        if not sexes:
            return joined([str(reasons[sex]) for sex in candidates if sex in plan.survey.histories] or lacking)
        notes = [joined(lacking)] if lacking else []
        if lacking and table.unit == "unions":
            notes = [f"{notes[0]} These unions are those that {SEXES[sexes[0]]} reported."]

        completions, columns = {}, []
        for heading in self.own.headings(table.unit, sexes):
            age = self.own.first_age(table, heading, plan.min_at_risk)
            if age is None:
                age, notes = 15, list(dict.fromkeys([*notes, late_start.ORDER_UNKNOWN]))
            if age not in completions:
                first = followed if age == 15 else self.own.follow(table, followed.lead, age)
                completions[age] = first, self._draws.follow(table, followed.lead, age)
            own = self.own.column(table, completions[age][0], heading)
            draws = self._draws.column(table, completions[age][1], heading, own.episodes)
            columns.append(self._column(table, heading, own, draws, late=age > 15))
        if late := set(completions) - {15}:
            notes.append(late_start.note(late, followed.needs))
        changes_group = isinstance(plan.by, str) and plan.by in plan.survey.dated_covariates
        if changes_group and any(getattr(column.fits[0], "begins", 0) for column in columns):
            notes.append(
                "People change group when their level changes. A curve that begins late is for those who had not had "
                "the event by then."
            )
        return columns, notes

    def _column(
        self, table: Table | Distribution, heading: Heading, first: Followed, draws: list[Episodes], late: bool
    ) -> Estimated:
        plan, parts = self.plan, [first.episodes, *draws]
        weight = self._pooled_weight if len(heading.sexes) > 1 else self.weight
        design = plan.survey.design if plan.level is not None else None
        if isinstance(table, Table):
            early, lead = divmod(first.lead, 12)
            waits = isinstance(plan.by, str) and plan.by in plan.survey.dated_covariates
            fit = partial(ProductLimit, lead=lead, waits=waits, late=late, respondents=self.respondents)
            curves = [fit(part, weight, table.horizon + early, plan.min_at_risk) for part in parts]
            estimates = with_intervals(curves, design, plan.level)
            return Estimated(table, heading, first, curves, curve_block(table, curves[0], estimates), estimates.freedom)
        reported = reported_states(table, "leaving_home" in plan.survey.histories[heading.sexes[0]])
        totals = np.array([[state in own for own in reported.values()] for state in range(len(table.states))], float)
        shares = [
            ObservedShares(part, weight, table.months, totals, plan.min_at_risk, self.respondents) for part in parts
        ]
        estimates = with_intervals(shares, design, plan.level)
        block = distribution_block(table, list(reported), shares[0], estimates)
        return Estimated(table, heading, first, shares, block, estimates.freedom)

    def warn_if_leaving_unasked(self) -> None:
        if (oldest := self.plan.survey.child_followed_until) is None:
            return
        children, (start, stop) = self.own.units("children"), self.own.bounds("children")
        months = np.maximum(np.minimum(stop, children.age_15) - np.maximum(start, children.birth), 0)
        if (share := months[self.evidence.unasked[children.rows]].sum() / max(months.sum(), 1)) > UNASKED:
            warnings.warn(
                f"{self.source}: {share:.0%} of the childhood time observed is that of children aged {oldest} or more "
                "at interview, whose leaving was not asked. They count as staying, so disruption is understated. "
                "A more recent window avoids this.",
                DataWarning,
                stacklevel=3,
            )
