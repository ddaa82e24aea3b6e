"""What results on spells of lone parenthood rest on, from which their caveats and sizes follow."""

from dataclasses import replace

import numpy as np
import pandas as pd

from famhelpers.caveats import Caveat, Cells, Evidence, Flag, ages
from famhelpers.caveats.evidence import UNSIZED, of_whole, so_far
from famhelpers.months import Floats
from famhelpers.survey import Survey
from famhelpers.windows import Window

#: The age at which a child no longer makes anybody a lone parent.
MAJORITY = 18


def spell_caveats(survey: Survey, records: pd.DataFrame) -> tuple[Caveat, ...]:
    """The caveats of the spells themselves, which have no sizes."""
    return of_whole(_flags(survey, records, UNSIZED, MAJORITY))


def spell_flags(survey: Survey, records: pd.DataFrame, rows: pd.DataFrame, horizon: int = MAJORITY) -> list[Flag]:
    """The flags of long rows on these spells. A mean or a median rests on the years up to `horizon`."""
    estimate, method = rows["estimate"].to_numpy(), rows.get("method", pd.Series("stock", rows.index))
    # A stock is a few spells, each of which is there or not by the order of a birth and a union.
    cells = Cells(
        np.where(np.isfinite(estimate) & (method != "difference"), estimate, np.nan),
        np.where(rows["unit"] == "percent", 100, np.inf),
        by_birth_order=(method == "stock").to_numpy(),
        rests_on_few=True,
    )
    years = rows["x"].to_numpy(float) + (rows["measure"] == "hazard").to_numpy()
    return _flags(survey, records, cells, np.nan_to_num(years, nan=horizon))


def _flags(survey: Survey, records: pd.DataFrame, cells: Cells, years: Floats | int) -> list[Flag]:
    """Those of the children behind the spells, and the age limit over the spells' first `years`.

    That has no size: later lone parents differ by more than the gradient among the young shows.
    """
    person, evidence = records["person"].to_numpy(), Evidence(survey, Window.whole_lives())
    sex = survey.persons["sex"].iloc[person[0]]
    unasked = evidence.unasked_by_month(sex, 12 * MAJORITY).mean()
    flags = [flag._replace(caveat=_for_spells(flag.caveat)) for flag in evidence.of_children(cells, sex, unasked)]
    limit, months = evidence.age_limit((sex,)), np.maximum(12 * np.asarray(years, dtype=int), 1)
    hidden = so_far(limit.hidden(person, records["start"].to_numpy(), int(months.max())).share)[months - 1]
    text = (
        f"The survey stops at about age {limit.upper}, which hides up to {hidden.max():.0%} of the lone parents "
        "behind these values, so long durations and early years of entry are those of people who began young; "
        "rely on the short durations, or use a survey that reaches older ages."
    )
    return [*flags, Flag(Caveat("age_limit", text, size=float(hidden.max())), hidden >= ages.MATERIAL)]


def _for_spells(caveat: Caveat) -> Caveat:
    """Staying children lengthen spells, and no window avoids that."""
    if caveat.name != "assumed_staying":
        return caveat
    who = "children" if caveat.size == 1 else f"its oldest children (about {caveat.size:.0%} of all years of childhood)"
    text = (
        f"The source did not ask when {who} left, so they count as staying until {MAJORITY} and spells "
        "are somewhat too long; compare only with results that assume the same."
    )
    return replace(caveat, text=text)
