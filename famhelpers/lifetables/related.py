"""The cells against which a table is blanked: all tables of its unit, and those of the people it is a part of.

They are computed anew from the survey, so that a table has the same blanks whichever others were asked for.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from famhelpers.errors import InputError
from famhelpers.estimates.small_cells import MIN_AT_RISK
from famhelpers.lifetables.catalogue import CATALOGUE
from famhelpers.lifetables.declarations import Distribution, Table
from famhelpers.survey import SEXES

if TYPE_CHECKING:
    from famhelpers.lifetables.tabulate import Plan

_OWN_STAGES = 10  # a table of one's own never changes the blanks of the paper's


def paper_number(table: Table | Distribution) -> int:
    """The number under which `identities` knows a table, however far it is followed; negative for one's own."""
    papers = CATALOGUE.get(table.number)
    if isinstance(table, Table) and isinstance(papers, Table):
        is_papers = replace(table, years=papers.years, title=papers.title) == papers
    else:
        is_papers = isinstance(table, Distribution) and isinstance(papers, Distribution)
    return table.number if is_papers else -1 - abs(table.number)


def related_cells(plan: "Plan", declared: Sequence[Table | Distribution]) -> pd.DataFrame:
    """Cells as `blanking` takes them, for tables of one unit. Those of the plan's own people are `asked`."""
    asked, everyone = replace(plan, level=None), plan.survey.whole
    divides_sexes = plan.sex is not None and declared[0].unit == "unions"  # other units never pool the sexes
    current = replace(asked, survey=everyone, by=None, sex=None)
    divisions = [[current]]
    if (part := plan.survey.part_of) is not None:
        current, rest = replace(current, survey=plan.survey), np.ones(len(everyone.persons), dtype=bool)
        rest[part.rows] = False
        divisions.append([current])
        with suppress(InputError):
            divisions[-1].append(replace(current, survey=everyone.where(rest)))
    if divides_sexes:
        current = replace(current, sex=plan.sex)
        divisions.append([current, *(replace(current, sex=sex) for sex in SEXES if sex != plan.sex)])
    if plan.by is not None:
        divisions.append([replace(current, by=plan.by)])

    frames, whole = [], ""
    for stage, plans in enumerate(divisions):
        for number, one in enumerate(plans):
            with suppress(InputError):  # the rest may be nobody
                cells = one.cells(declared)
                names = f"{whole}/{number}" + cells["level"] if stage else ""
                stages = stage + _OWN_STAGES * (cells["table"] < 0)
                is_asked = plans is divisions[-1] and number == 0
                frames.append(cells.assign(part=names, whole=whole, stage=stages, asked=is_asked))
        whole = f"{whole}/0" if stage else ""
    return pd.concat(frames, ignore_index=True)


def stored_cells(tables: Iterable[tuple[Table | Distribution, pd.DataFrame]]) -> pd.DataFrame:
    """The same from the rows of tables that were stored without their survey."""
    frames = [rows.assign(table=paper_number(table), level=rows.get("level", "")) for table, rows in tables]
    cells = pd.concat(frames, ignore_index=True)
    counts = cells.assign(cases=cells["cases"].where(cells["measure"] == "cumulative")).fillna({"cases": 0})
    most = counts.groupby(["table", "group", "level"])[["at_risk", "cases"]].transform("max")
    sizes = {"units": most["at_risk"], "left": most["at_risk"] - most["cases"], "min_at_risk": MIN_AT_RISK}
    return cells.assign(part=cells["level"], whole="", stage=0, asked=True, **sizes)
