import copy
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from invented import crowded_lives

import famhelpers as fh
from famhelpers.cleaning import clean
from famhelpers.microsimulation import compare_by_age, separation_analysis, simulate_raw
from famhelpers.multistate import split_difference
from famhelpers.paper import write_paper
from famhelpers.sequences import state_sequences
from famhelpers.stock import compare_with_life_table, fit_stock_durations, lone_parent_spells

pytestmark = [pytest.mark.filterwarnings("ignore::famhelpers.DataWarning")]
NUMBERS = ["estimate", "se", "lower", "upper", "bias"]
LIVES = "whole lives"


@pytest.fixture(scope="module")
def survey():
    return clean(crowded_lives(3, 900), "paper")


def children(survey, school):
    return fh.childhood_table(survey.where(f"school == '{school}'"), window=LIVES)


RESULTS = {
    "childhood": lambda survey: fh.childhood_table(survey, window=LIVES),
    "difference": lambda survey: fh.difference(children(survey, "low"), children(survey, "high")),
    "parts": lambda survey: split_difference(children(survey, "low"), children(survey, "high")),
    "sequences": lambda survey: state_sequences(survey),
    "spells": lambda survey: lone_parent_spells(survey),
    "flows": lambda survey: lone_parent_spells(survey).flows(),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_any_result_can_be_blanked_and_written(survey, name, tmp_path):
    result = RESULTS[name](survey)
    whole, blanked = result.to_long(), result.blanked(10)
    rows = blanked.to_long()
    shown = rows["estimate"].dropna()
    assert len(shown) and np.isin(shown.round(9), whole["estimate"].round(9)).all()
    assert rows.loc[rows["estimate"].isna(), NUMBERS].isna().all(axis=None)
    assert not (result.blanked(5000).to_long()["estimate"].fillna(0) != 0).any()
    assert all(file.stat().st_size for file in write_paper(blanked, tmp_path, "latex,svg"))


def test_a_curve_of_ones_own_loses_its_thin_years_and_what_rests_on_them():
    sizes = [5, 30, 20, 5]
    episodes = fh.Episodes(
        np.arange(60), np.zeros(60, int), np.repeat([3, 15, 30, 40], sizes), np.repeat([1, 1, 1, 0], sizes)
    )
    rows = fh.life_table(episodes, horizon=3, min_at_risk=1).blanked(10).to_long().set_index("measure")["estimate"]
    np.testing.assert_allclose(rows["cumulative"], [0, np.nan, 100 * 35 / 60, np.nan])
    assert rows["median"] == 2 and rows[["third_quartile", "conditional_mean"]].isna().all()


def test_shares_of_few_people_are_counted_without_weights_and_never_blank_alone(survey):
    weight = np.random.default_rng(0).lognormal(0, 2, len(survey.persons))
    sequences = state_sequences(replace(survey, persons=survey.persons.assign(weight=weight)))
    rows, small = (sequences.blanked(10, only_small=only).to_long() for only in (False, True))
    whole = sequences.to_long()
    counts = np.array([(sequences.states[f"a{x:.0f}"] == state).sum() for x, state in whole[["x", "state"]].to_numpy()])
    seen = counts.reshape(-1, len(sequences.ages)).sum(axis=0)[(whole["x"] - whole["x"].min()).astype(int)]
    few = ((counts > 0) & (counts < 10)) | ((seen > counts) & (seen - counts < 10))
    given = whole["estimate"].notna()
    assert few[given].any() and (small["estimate"].isna() == few)[given].all()
    assert (small["estimate"].isna().groupby(whole["x"]).sum() == 1).any()
    assert not (rows["estimate"].isna().groupby(whole["x"]).sum() == 1).any()


def test_a_state_that_few_children_enter_takes_another_state_and_group_with_it(survey):
    dead = np.flatnonzero(np.isfinite(survey.children["death"]))
    is_low = (survey.persons["school"] == "low").to_numpy()[survey.children["person"].to_numpy()[dead]]
    death = survey.children["death"].to_numpy().copy()
    death[dead[is_low][8:]] = np.inf
    groups = fh.childhood_table(
        replace(survey, children=survey.children.assign(death=death)), window=LIVES, by="school"
    )

    def blanks(result):
        rows = result.to_long("expectancies")
        return {(level, state) for level, state in rows.loc[rows["estimate"].isna(), ["level", "state"]].to_numpy()}

    assert blanks(groups.blanked(10, only_small=True)) == {("low", "dead")}
    hidden = blanks(groups.blanked(10, only_small=True).blanked(10))
    assert len(hidden) == 4 and {("low", "dead"), ("high", "dead")} < hidden
    gap = fh.difference(groups, columns=("low", "high")).blanked(10)
    assert len(gap.rows) == 4 and not {state for _, state in hidden} & set(gap.to_long()["state"])
    stored = pickle.loads(pickle.dumps(groups.blanked(10)))
    assert blanks(stored) == hidden and stored["low"]._of is None


def with_a_tiny_level(survey, size):
    few = survey.persons.index[survey.is_sex("female") & (survey.persons.index % 5 > 1)][:size]
    return pd.Series(np.where(survey.persons.index % 5 < 2, "small", "large")).mask(
        survey.persons.index.isin(few), "few"
    )


def test_a_tiny_level_shows_nothing_and_takes_another_level_with_it(survey):
    sequences = state_sequences(survey, sex="female", by=with_a_tiny_level(survey, 3))
    shown = sequences.blanked(10).to_long().groupby("level")["estimate"].count()
    assert shown["few"] == shown["small"] == 0 < shown["large"] and "Merge small" in sequences.blanked(10).caption
    assert sequences.blanked(10, only_small=True)["small"].to_long()["estimate"].count()


def is_shown(result):
    return result.to_long()["estimate"].notna().tolist()


def test_a_level_has_the_blanks_of_its_split_however_it_is_reached(survey):
    groups = state_sequences(survey, sex="female", by=with_a_tiny_level(survey, 3))
    blanked = groups.blanked(10)
    for level in ("small", "large"):
        ways = [
            groups[level].blanked(10),
            groups[level].blanked(10).blanked(10),
            groups[level].blanked(10, only_small=True).blanked(10),
            copy.deepcopy(groups[level]).blanked(10),
            blanked[level].blanked(5, only_small=True),
            blanked.blanked(10, only_small=True)[level],
            replace(blanked[level], title="Retitled").blanked(10),
        ]
        assert all(is_shown(way) == is_shown(blanked[level]) for way in ways)
    assert any(is_shown(blanked["large"])) and not any(is_shown(blanked["small"]))
    assert "Merge small" in groups["small"].blanked(10).caption
    gap = fh.difference(groups["small"], groups["large"])
    assert any(is_shown(gap.blanked(10, only_small=True))) and not any(is_shown(gap.blanked(10)))
    assert "first" not in gap.blanked(10).to_long()


def test_a_stored_level_leaves_the_others_behind_and_a_stored_split_keeps_them_together(survey):
    groups = fh.childhood_table(survey, window=LIVES, by="school")
    assert pickle.loads(pickle.dumps(groups["low"]))._among is None
    stored = pickle.loads(pickle.dumps(groups))
    for fewest in (10, 40, 80):
        assert is_shown(stored["high"].blanked(fewest)) == is_shown(stored.blanked(fewest)["high"])


def test_the_parts_of_a_difference_give_no_state_that_either_level_withholds(survey):
    groups = fh.childhood_table(survey, window=LIVES, by=with_a_tiny_level(survey, 12))
    parts = split_difference(groups["small"], groups["large"])
    withheld = groups.blanked(10).to_long("expectancies").query("level != 'few' and estimate.isna()")["state"]
    shown, but_for_the_few = (
        set(parts.blanked(10, only_small=only).to_long().dropna(subset="estimate")["state"]) for only in (False, True)
    )
    assert shown.isdisjoint(withheld) and not but_for_the_few.isdisjoint(withheld)
    assert is_shown(parts.blanked(3, only_small=True).blanked(10)) == is_shown(parts.blanked(10))
    assert not any(is_shown(pickle.loads(pickle.dumps(parts)).blanked(10)))


@pytest.mark.slow
def test_a_levels_stock_fit_keeps_its_blanks_with_bootstrap_intervals():
    survey = clean(crowded_lives(3, 2500), "paper")
    fit = fit_stock_durations(survey, by=with_a_tiny_level(survey, 150), steps=[0, 3])["small"]
    assert is_shown(fit.bootstrap(39).blanked(10)) == is_shown(fit.blanked(10))
    assert sum(is_shown(fit.blanked(10))) < sum(is_shown(fit.blanked(10, only_small=True)))


def test_a_low_threshold_still_guards_a_level_too_small_for_a_value(survey):
    rows = state_sequences(survey, sex="female", by=with_a_tiny_level(survey, 12)).blanked(3).to_long()
    shown = rows[rows["x"] < 18].groupby("level")["estimate"].count()
    assert shown["few"] == shown["small"] == 0 < shown["large"]


def test_the_childhood_table_of_a_few_children_shows_not_even_its_zeros(survey):
    eldest = survey.children.sort_values("birth")["person"].unique()[:3]
    table = fh.childhood_table(survey.where(survey.persons.index.isin(eldest)), window=LIVES)
    assert (table.expectancies == 0).any() and table.blanked(10).to_long()["estimate"].isna().all()


def test_a_coefficient_on_few_events_is_blank_and_no_count_is_left(survey):
    fit = fh.fit_hazards(survey)
    events, rows = fit.coefficients["events"].to_numpy(), fit.blanked(40).to_long()
    assert "events" not in rows and rows["estimate"][(events > 0) & (events < 40)].isna().all()
    assert (events < 40).any() and rows["estimate"].notna().any()


@pytest.mark.slow
def test_what_is_fitted_to_a_whole_sample_is_shown_or_withheld_whole():
    survey = clean(simulate_raw("sweden", 6000, 1))
    compared = compare_with_life_table(lone_parent_spells(survey))
    for result in (
        compared.fit,
        compared,
        compare_by_age("sweden", survey),
        separation_analysis(survey, size=2000, draws=0),
    ):
        assert result.blanked(2).to_long()["estimate"].notna().any()
        rows = result.blanked(50_000).to_long()
        assert rows.loc[rows["measure"] != "simulated", "estimate"].isna().all()


def test_the_distribution_of_births_can_be_blanked_alone(survey):
    births = fh.family_tables(survey, LIVES, tables=[30])
    assert births.blanked(10)[30].to_long()["estimate"].notna().any()
