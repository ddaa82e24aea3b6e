"""Ways to make a survey worse, so that what cleaning recovers can be compared with what was there."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

import famhelpers as fh
from famhelpers.readers import read_raw


def from_text(persons, unions=None, children=None):
    """A few lives before cleaning, each table as CSV text in the tidy format."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {"persons": persons, "unions": unions, "children": children}.items():
            if text is not None:
                Path(folder, f"{name}.csv").write_text(text + "\n", encoding="utf-8")
        return read_raw(folder)[""]


def in_years(raw, say_who_cohabited=True, age_for_birth=False):
    """Without months. With `age_for_birth` only the age at interview is given, as in the NSFG since 2015."""

    def blurred(table, names):
        dates = {name: table[name] for name in names if name in table}
        return table.assign(**{n: d.mask(np.isfinite(d), d[np.isfinite(d)] // 12 * 12 + 0.5) for n, d in dates.items()})

    persons, unions = blurred(raw.persons, ["birth", "left_home"]), blurred(raw.unions, ["start", "marriage", "end"])
    if age_for_birth:
        age = (raw.persons["interview"] - raw.persons["birth"]) // 12
        persons["birth"] = raw.persons["interview"] - 12 * age - 10.5
    unions = unions.drop(columns="cohabited_first", errors="ignore")
    if say_who_cohabited:
        start, marriage = raw.unions["start"], raw.unions["marriage"]
        unions["cohabited_first"] = (start != marriage).where(np.isfinite(marriage)) & ~(start > marriage)
    children = blurred(raw.children, ["birth", "adopted", "death", "left"])
    return replace(raw, persons=persons, unions=unions, children=children, draw_months=None)


def undated(raw, seed, share=0.1, others=(), fading=False):
    """With a share of marriages, ends, births and `others` undated. A direct marriage takes its start along.

    With `fading`, the chance runs from none for the latest events to twice the share for the earliest.
    """
    random = np.random.default_rng(seed)

    def lost(dates):
        known = dates.where(np.isfinite(dates))
        chance = share * (2 * known.rank(ascending=False, pct=True) if fading else 1)
        return dates.mask(known.notna() & (random.random(len(dates)) < chance))

    def forgotten(table, names):
        return table.assign(**{name: lost(table[name]) for name in names if name in table})

    unions = forgotten(raw.unions, ["marriage", "end", *others])
    unions.loc[unions["marriage"].isna() & (raw.unions["start"] == raw.unions["marriage"]), "start"] = np.nan
    children = forgotten(raw.children, ["birth", *others])
    return replace(raw, persons=forgotten(raw.persons, others), unions=unions, children=children, seed=seed)


def interviewed_earlier(raw, months):
    """The same people, had they been asked so many months earlier. Those who were then under 15 are left out."""
    persons = raw.persons.assign(interview=raw.persons["interview"] - months)
    persons = persons[persons["interview"] - persons["birth"] >= 15 * 12]
    interview = persons.set_index("person_id")["interview"]

    def until_then(table, origin, later):
        then = table["person_id"].map(interview)
        table = table.assign(**{name: table[name].mask(table[name] > then, np.inf) for name in later if name in table})
        return table[then.notna() & ~(table[origin] > then)].reset_index(drop=True)

    unions = until_then(raw.unions, "start", ["marriage", "end"])
    if "end_reason" in unions:
        unions["end_reason"] = unions["end_reason"].mask(np.isinf(unions["end"]))
    children = until_then(raw.children, "birth", ["death", "left"])
    if "adopted" in children:
        children = children[~children["adopted"].between(children["person_id"].map(interview), np.inf, "neither")]
    return replace(
        raw,
        persons=until_then(persons, "birth", ["left_home"]),
        unions=unions,
        children=children.reset_index(drop=True),
    )


def curve_cells(survey, window=None, **options):
    """The yearly values of every curve, by table, group and year."""
    frame = fh.family_tables(survey, window, **options).to_frame()
    return frame[(frame["measure"] == "cumulative") & frame["estimate"].notna()].set_index(["table", "group", "x"])
