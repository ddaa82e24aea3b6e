"""Damage a survey, and set each estimate's real change beside the size that its caveat states."""

from functools import cache, partial

import numpy as np
import pandas as pd
from cleaning.damage import in_years, interviewed_earlier, undated

import famhelpers as fh
from famhelpers.cleaning import clean
from famhelpers.microsimulation import separation_analysis

LABELS = ["table", "group", "cohort", "from", "process", "measure", "origin", "term", "state", "x"]


def younger(raw, oldest):
    """The survey as if nobody over `oldest` had been interviewed."""
    survey = clean(raw)
    return survey.where(((survey.persons["interview"] - survey.persons["birth"]) // 12 <= oldest).to_numpy())


#: For each caveat, the ways to earn it, each with the cleaning of the undamaged survey.
DAMAGES = {
    "years_only": {
        "years": ("standard", lambda raw: clean(in_years(raw))),
        "years, no cohabited_first": ("standard", lambda raw: clean(in_years(raw, False, True))),
        "years, paper": ("paper", lambda raw: clean(in_years(raw, False), "paper")),
    },
    "lost_events": {
        "a tenth undated": ("standard", lambda raw: clean(undated(raw, raw.seed + 1))),
        "a quarter undated": ("standard", lambda raw: clean(undated(raw, raw.seed + 2, 0.25))),
        "a quarter undated, the earlier the more": (
            "standard",
            lambda raw: clean(undated(raw, raw.seed + 4, 0.25, fading=True)),
        ),
        "a tenth undated, paper": ("paper", lambda raw: clean(undated(raw, raw.seed + 3), "paper")),
    },
    "age_limit": {
        "cut at 39": ("standard", partial(younger, oldest=39)),
        "five years earlier": ("standard", lambda raw: clean(interviewed_earlier(raw, 60))),
    },
}
METHODS = {
    "family tables": fh.family_tables,
    "childhood": lambda survey, window: fh.childhood_table(survey, window=window),
    "sequences": lambda survey, window: fh.state_sequences(survey, window, "female"),
    # These follow whole lives. A fit keeps the terms of the undamaged survey's, so that they can be compared.
    "stock": lambda survey, _: fh.fit_stock_durations(survey),
    "separation": lambda survey, _: separation_analysis(survey, size=50_000, draws=20),
    "hazards": fh.fit_hazards,
}
# An earlier interview lowers the upper age and keeps the cohorts, but it would move a window of recent years.
WHOLE_LIVES = {"stock", "separation", "hazards", "five years earlier"}


def changes(raw, caveats, windows, methods):
    """For each damage, window and method, the cells that have a standard error."""
    undamaged = cache(partial(clean, raw))

    @cache
    def before(cleaning, window, method):
        return run(undamaged(cleaning), window, method)

    @cache
    def terms():
        return fh.fit_hazards(undamaged("standard")).model

    def run(survey, window, method):
        return METHODS[method](survey, terms() if method == "hazards" else window).to_long()

    for caveat in caveats:
        for damage, (cleaning, make) in DAMAGES[caveat].items():
            survey = make(raw)
            for method in methods:
                if caveat == "age_limit" and method not in ("family tables", "childhood"):
                    continue
                for window in ["whole lives"] if {method, damage} & WHOLE_LIVES else windows:
                    after = run(survey, window, method)
                    if caveat == "age_limit":  # tables of adults have no such bias, and change with their cohorts
                        after = after[~after["group"].isin(["men", "women"])]
                    labels = [name for name in LABELS if name in after]
                    rows = after.merge(before(cleaning, window, method), on=labels, suffixes=("", "_before"))
                    rows = rows[(rows["se"] > 1e-9) & np.isfinite(rows["estimate_before"])]
                    yield rows[[*labels, "estimate", "se", "bias", "bias_before"]].assign(
                        caveat=caveat,
                        method=method,
                        damage=damage,
                        window=window,
                        flagged=rows["caveats"].str.contains(caveat),
                        alone=(rows["caveats"] == caveat) & rows["bias_before"].isna(),
                        change=(rows["estimate"] - rows["estimate_before"]).abs(),
                    )


def scored(cells):
    """Percents, and ratios of means in standard errors, so that units can be pooled.

    "stated" is the damaged survey's `bias`, which includes faults that it had before. "added" is its growth.
    Where a cell has this caveat "alone", the two are the same.
    """
    sized = cells[cells["flagged"] & cells["bias"].notna()]
    change, stated = sized["change"] / sized["se"], sized["bias"] / sized["se"]
    added = stated - (sized["bias_before"] / sized["se"]).fillna(0)
    return pd.Series(
        {
            "cells": len(cells),
            "flagged": 100 * cells["flagged"].mean(),
            "sized": len(sized),
            "stated covers": 100 * (stated + 0.5 >= change).mean(),
            "stated ratio": stated.mean() / change.mean(),
            "added covers": 100 * (added + 0.5 >= change).mean(),
            "added ratio": added.mean() / change.mean(),
            "alone": sized["alone"].sum(),
            "alone covers": 100 * (stated + 0.5 >= change)[sized["alone"]].mean(),
            "alone ratio": stated[sized["alone"]].mean() / change[sized["alone"]].mean(),
            "unflagged over 1 se": 100 * (cells["change"] > cells["se"])[~cells["flagged"]].mean(),
        }
    )
