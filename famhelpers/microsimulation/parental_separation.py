"""Separation after a first birth, by union status at the birth and the mother's cohort.

This is the analysis of Thomson, Winkler-Dworak and Beaujouan (2018): hazards are fitted, complete lives are
simulated from them, and the change between cohorts is decomposed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from famhelpers.caveats import Caveat, Cells, Evidence, Flag, flagged
from famhelpers.decomposition import decompose
from famhelpers.errors import InputError
from famhelpers.estimates import estimator
from famhelpers.hazards.fitting import HazardFit, fit_hazards
from famhelpers.hazards.model import HazardModel, load_model
from famhelpers.hazards.person_codes import parents_parting
from famhelpers.hazards.specification import standard_specification
from famhelpers.hazards.terms import classes
from famhelpers.hazards.variables import CODES, LOWEST, Event, Slot
from famhelpers.microsimulation.extrapolation import unseen_ages
from famhelpers.microsimulation.population import Population, simulate_lives
from famhelpers.microsimulation.separation_result import SeparationAnalysis
from famhelpers.months import NEVER, year_of
from famhelpers.survey import Survey
from famhelpers.wording import listed

#: Each cohort's name, and its first and last year of birth.
Cohorts = Mapping[str, tuple[int, int]]

PAPER_COHORTS = {f"{first}s": (first, first + 9) for first in range(1940, 1980, 10)}
UNIONS = ("cohabitation", "marriage")

_BIRTH_BEFORE, _MOTHER_UNTIL, _CHILD_UNTIL = 40, 50, 16
_FIRST_SEPARATIONS = ("separation from a first cohabitation", "divorce in a first union")

#: A decade of birth is compared if this many of its women had reached this age.
FEWEST_IN_COHORT, _SEEN_AT_AGE = 150, 30


def count_separations(lives: Population | Survey, cohorts: Cohorts) -> pd.DataFrame:
    """Shares and rates as in `separation_table`. In a survey they miss whatever follows the interview."""
    persons, unions, children = lives.persons, lives.unions, lives.children
    own = children[children["kind"] == "biological"] if "kind" in children else children
    first_birth = np.full(len(persons), NEVER)
    np.minimum.at(first_birth, own["person"].to_numpy(), own["birth"].to_numpy())
    born = persons["birth"].to_numpy()
    mother = np.flatnonzero((persons["sex"] == "female").to_numpy() & (first_birth < born + 12 * _BIRTH_BEFORE))
    birth, born = first_birth[mother], born[mother]
    apart, by_separation, marriage = parents_parting(mother, birth, unions, within=0)
    separated = by_separation & (apart < np.minimum(birth + 12 * _CHILD_UNTIL, born + 12 * _MOTHER_UNTIL))
    weight = persons["weight"].to_numpy()[mother] if "weight" in persons else np.ones(len(mother))

    year, married = year_of(born), marriage <= birth
    rows: list[tuple[str, str, float, float]] = []
    for name, (first, last) in cohorts.items():
        chosen = (apart > birth) & (year >= first) & (year <= last)
        if not chosen.any():
            raise InputError(f"No woman born in {first}-{last} has a first birth in a union. Choose other cohorts.")
        births, ended = (np.bincount(married[chosen], w[chosen], minlength=2) for w in (weight, weight * separated))
        rates = 100 * ended / np.where(births > 0, births, np.nan)
        rows += zip([name] * 2, UNIONS, 100 * births / births.sum(), rates, strict=True)
    return pd.DataFrame(rows, columns=["cohort", "union", "share", "rate"])


def separation_table(
    model: str | Path | HazardModel, cohorts: Cohorts = PAPER_COHORTS, size: int = 100_000, seed: int = 0
) -> pd.DataFrame:
    """Tables 1 and 2 of Thomson and others (2018), from complete lives simulated under a model.

    They concern women who have a first birth in a union before age 40. A separation counts if it comes before
    the child is 16, the mother 50, and the model's last age. A partner's death is not a separation.

    Args:
        model: A built-in name, a model file or a model.
        cohorts: Each cohort's name, and its first and last year of birth.
        size: Women to simulate in each cohort.
        seed: Every cohort gets the same luck, which keeps noise out of their differences.

    Returns:
        A row for each cohort and union (cohabitation or marriage at the birth), with share (percent of the
        cohort's first births) and rate (percent separated): what `decompose` takes.
    """
    model = load_model(model)
    tables = [
        count_separations(simulate_lives(model, size, years, seed, sex="female"), {name: years})
        for name, years in cohorts.items()
    ]
    return pd.concat(tables, ignore_index=True)


@estimator
def separation_analysis(
    survey: Survey, *, size: int = 100_000, draws: int = 100, seed: int = 0, by: str | pd.Series | None = None
) -> SeparationAnalysis:
    """Fit a survey's women, simulate each decade of birth, and decompose the change in parental separation.

    A decade counts if at least 150 of its women were 30 or older at the interview. At ages that it has not
    reached it has older cohorts' pattern of rates, times its own relative risks. Whole lives are used: of an
    edition's window, only its cohorts and its ages at interview count.

    Args:
        survey: Women's complete union and birth histories, or an edition.
        size: Women to simulate in each cohort. Each draw simulates a fifth as many.
        draws: How often to draw the coefficients from their sampling distribution, for intervals; 0 for none.
        seed: Seeds the lives and the draws.
        by: A covariate or a Series. The result then holds an analysis for each level.

    Returns:
        A result that unpacks into the `separation_table`, its decomposition, and the fit behind both.
    """
    survey.require("female", ["all_unions", "marriage", "all_births"], "parental separation by cohort")
    cohorts, standard = observed_cohorts(survey), standard_specification(survey)
    unneeded = [
        name for name, p in standard.processes.items() if p.event.concerns_child or p.event == Event.LEAVING_HOME
    ]
    fit = fit_hazards(survey, standard.without(*unneeded))
    table, simulate = separation_table(fit.model, cohorts, size, seed), partial(_replicates, cohorts, size // 5, seed)
    replicates = simulate(fit.draws(draws, seed)) if draws else None
    source = f"lives simulated to age {fit.model.file.until_age} from hazards fitted to {fit.source}"
    change = decompose(table, "cohort", "union", draws=replicates, source=source)
    found = SeparationAnalysis.of(table, replace(change, caveats=_caveats(fit, cohorts)), fit, replicates, simulate)
    return flagged(found, rows := found._long(), _flags(survey, rows, found.caveats))


def _flags(survey: Survey, rows: pd.DataFrame, caveats: Sequence[Caveat]) -> list[Flag]:
    """Faults of dates are sized on the percents. Nobody knows how far they cancel in a change between cohorts."""
    is_percent = (rows["unit"] == "percent").to_numpy()
    percent = np.where(is_percent, rows["estimate"], np.nan)
    cells = Cells(percent, 100, by_birth_order=0.5, rests_on_few=True)  # as in the fit
    of_dates = ("years_only", "lost_events")
    flags = [flag for flag in Evidence(survey, "whole lives").of_histories(cells) if flag.caveat.name in of_dates]
    labels = rows["cohort"].where(is_percent, rows["from"].astype(str) + " to " + rows["to"].astype(str))
    for caveat in (caveat for caveat in caveats if caveat.name not in of_dates):
        flags.append(Flag(caveat, np.array([not caveat.where or label in caveat.where for label in labels])))
    return flags


def _replicates(cohorts: Cohorts, size: int, seed: int, models: Sequence[HazardModel]) -> pd.DataFrame:
    jobs = (delayed(separation_table)(model, cohorts, size, seed) for model in models)
    return pd.concat(dict(enumerate(Parallel()(jobs))), names=["draw"]).reset_index("draw")


def _caveats(fit: HazardFit, cohorts: Cohorts) -> tuple[Caveat, ...]:
    # A sparse coefficient is drawn with its wide error, so the intervals already show it.
    caveats = [replace(caveat.unsized(), where="") for caveat in fit.caveats if caveat.name != "few_events"]
    unseen = {name: unseen_ages(fit.model, np.arange(a, b + 1, dtype=float)) for name, (a, b) in cohorts.items()}
    if projected := [pair for pair in pairwise(cohorts) if unseen[pair[1]]]:
        caveats.append(replace(unseen[projected[-1][1]][0], where=listed(map(" to ".join, projected))))
    if (until := fit.model.file.until_age) < _MOTHER_UNTIL:
        text = (
            f"The survey follows women only to age {until}, so later separations are not counted and the rates are "
            f"too low, most where births come late. The paper's count to {_MOTHER_UNTIL} takes an older sample."
        )
        caveats.append(Caveat("age_limit", text))

    def shared(name: str, *decades: str) -> bool:
        runs = classes(fit.model.processes[name].terms).get(Slot.COHORT, np.zeros(CODES))
        return len({runs[cohorts[decade][0] - LOWEST["cohort"]] for decade in decades}) == 1

    ending = [name for name in _FIRST_SEPARATIONS if name in fit.model.processes]
    if alike := [" to ".join(pair) for pair in pairwise(cohorts) if any(shared(name, *pair) for name in ending)]:
        text = (
            "One of these decades has too few separations from first unions for rates of its own, and shares its "
            "neighbour's. The change between them is then too small and its interval too narrow. Pool surveys."
        )
        caveats.append(Caveat("few_events", text, listed(alike)))
    return tuple(caveats)


def observed_cohorts(survey: Survey) -> Cohorts:
    """The decades of birth that a survey follows far enough, each cut to the years that it holds."""
    women = survey.persons[survey.is_sex("female") & survey.is_respondent]
    year = pd.Series(year_of(women["birth"]).astype(int), women.index)
    old_enough = women["interview"] - women["birth"] >= 12 * _SEEN_AT_AGE
    cohorts = {
        f"{years.min()}-{years.max()}": (int(years.min()), int(years.max()))
        for _, years in year.groupby(year // 10)
        if old_enough[years.index].sum() >= FEWEST_IN_COHORT
    }
    if len(cohorts) < 2:
        raise InputError(
            f"{survey.label} cannot give a change between cohorts. That takes two decades of birth with at least "
            f"{FEWEST_IN_COHORT} women aged {_SEEN_AT_AGE} or more in each."
        )
    return cohorts
