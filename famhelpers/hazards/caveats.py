"""The caveats of a fitted hazard model, and the coefficients that each touches."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from famhelpers import caveats
from famhelpers.caveats import Caveat, Cells, Evidence, Flag
from famhelpers.caveats.evidence import FAMILY_EVENTS
from famhelpers.caveats.flags import raised, sentences
from famhelpers.caveats.samples import FEWEST_EVENTS, selected_sample
from famhelpers.hazards.episodes import Observation
from famhelpers.hazards.model import HazardModel
from famhelpers.hazards.processes import Process
from famhelpers.hazards.variables import Event, Slot
from famhelpers.months import Mask
from famhelpers.wording import listed

#: The kind of date, among `survey.EVENTS`, by which each event is known.
_DATES = {
    Event.COHABITATION: "union_start",
    Event.DIRECT_MARRIAGE: "marriage",
    Event.MARRIAGE: "marriage",
    Event.SEPARATION: "union_end",
    Event.PARTNER_DEATH: "union_end",
    Event.LEAVING_HOME: "left_home",
    Event.CONCEPTION: "child_birth",
    Event.CHILD_TO_OTHER_PARENT: "child_left",
    Event.CHILD_ELSEWHERE: "child_left",
    Event.CHILD_DEATH: "child_death",
}
_YOUNG_PARENTS = Caveat(
    "age_limit",
    "Older children are seen only if their parents had them young, and such children leave sooner than others. "
    "The rates at those ages are probably too high for children in general. A survey of older parents avoids this.",
)


def fit_caveats(
    seen: Observation, model: HazardModel, rests_on: pd.Series, se: pd.Series, freedom: Mapping[str, int]
) -> list[Flag]:
    """A flag for each caveat that is raised, with sizes on the log scale.

    Args:
        seen: The survey as it was fitted.
        model: The processes and terms that were chosen.
        rests_on: The number of events behind each of the model's coefficients.
        se: The standard errors of those that have one.
        freedom: Each process's degrees of freedom.
    """
    survey, sexes, of_process = seen.survey, tuple(model.file.sexes), rests_on.index.get_level_values("process")
    evidence, error = Evidence(survey, seen.window), se.reindex(rests_on.index).to_numpy()
    touched: dict[Caveat, Flag] = {}

    def touch(found: Iterable[Flag | Caveat], rows: Mask) -> None:
        for flag in raised((one if isinstance(one, Flag) else Flag(one) for one in found), rows, error):
            other = touched.get(flag.caveat, flag)
            touched[flag.caveat] = Flag(flag.caveat, other.cells | flag.cells, np.fmax(other.size, flag.size))

    # A rate of 1 has the sizes of its logarithm. About half of a process's terms tell births and unions apart.
    cells = Cells(np.where(np.isfinite(error), 1.0, np.nan), by_birth_order=0.5, rests_on_few=True)
    by_date = {
        date: evidence.of_histories(cells._replace(by_direct_marriage=date in FAMILY_EVENTS[:3]), sexes, (date,))
        for date in {_DATES[process.event] for process in model.processes.values()}
    }
    for name, process in model.processes.items():
        rows = np.asarray(of_process == name)
        # Whether a selection matters depends on who is at risk, which only the process says.
        touch((flag for flag in by_date[_DATES[process.event]] if flag.caveat.name != "selected_sample"), rows)
        touch([selected_sample(survey)] if seen.misses_some(process) else [], rows)
        touch([_YOUNG_PARENTS] if _lacks_older_parents(seen, process) else [], rows)
        touch(caveats.few_clusters(freedom[name]), rows)
        for slot in sorted(process.slots - set(range(len(Slot))) - set(seen.dated)):
            uses = rows.copy()
            uses[rows] = [slot in term or slot in process.at_risk for term in process.terms]
            uses[np.flatnonzero(rows)[: process.pieces]] = True  # the baseline is the rate of the other levels
            touch(caveats.later_covariate(survey, model.vocabulary.name_of(slot), seen.chosen), uses)

    few = (rests_on.round(6) < FEWEST_EVENTS).to_numpy()
    text = (
        f"Each estimate so marked ({few.sum()} of {len(few)}) rests on fewer than {FEWEST_EVENTS} events, and one "
        "more or less would move it far. Its interval is that of a small count. Widen the term, or pool surveys."
    )
    touch([Caveat("few_events", text)], few)

    def where(rows: Mask) -> str:
        names = list(of_process[rows].unique())
        if rows.all():
            return ""
        if rows.sum() == 1:
            return "'{1}' in {0}".format(*rests_on.index[rows][0])
        return "in " + (listed(names) if len(names) <= 3 else f"{len(names)} processes")

    return [flag._replace(caveat=sentence(flag, where)) for flag in touched.values()]


def sentence(flag: Flag, where: Callable[[Mask], str]) -> Caveat:
    """A flag's caveat with its place, and its size as a percent, which serves rates and relative risks alike."""
    relative = Flag(replace(flag.caveat.unsized(), where=""), flag.cells, 100 * np.expm1(flag.size))
    return sentences([relative], "percent of their value", where)[0]


def _lacks_older_parents(seen: Observation, process: Process) -> bool:
    """Whether children's leaving is fitted on a survey too young to hold a mother of 37 until her child is 15."""
    if process.event not in (Event.CHILD_TO_OTHER_PARENT, Event.CHILD_ELSEWHERE):
        return False
    ages = (seen.window.bounds(seen.survey.persons)[1] - seen.survey.persons["birth"].to_numpy())[seen.chosen]
    return bool(ages.max() < 12 * 52)
