import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from invented import crowded_lives
from lifetables.lives import cell, survey_of
from lifetables.recovery import recovered

import famhelpers as fh
from famhelpers.caveats import Caveat
from famhelpers.cleaning import clean
from famhelpers.lifetables import CATALOGUE

NUMBERS = ["estimate", "se", "lower", "upper", "at_risk", "bias"]


@pytest.fixture(scope="module")
def invented():
    return clean(crowded_lives(1, 700), "paper")


def is_blank(tables):
    return tables.to_frame()["estimate"].isna().tolist()


def test_a_cell_on_few_events_or_few_at_risk_loses_all_its_numbers():
    start = np.repeat([17, 20, 30, np.inf], [3, 37, 52, 8])
    survey = survey_of([45] * 100, unions={"start": start})
    table = fh.family_tables(survey, "whole lives", tables=[6], min_at_risk=1)[6]
    blanked = table.blanked(10)
    shown = [x for x in range(15, 41) if cell(blanked, x)[NUMBERS].notna().any()]
    assert shown == [15, 16, 17, *range(21, 31)]
    summary = blanked.layout()["Women"]
    assert summary["First decile"] == 21 and summary[["Median", "Mean at the event"]].isna().all()
    assert "withheld" in blanked.caption and cell(table, 18)["estimate"] == pytest.approx(3)
    assert np.isnan(blanked.influences()["women", None].estimates[0, 3])
    with pytest.raises(fh.InputError, match="2 or more"):
        table.blanked(0)


def test_numbers_at_risk_do_not_count_the_cases_of_a_blank():
    survey = survey_of([45] * 100, unions={"start": np.repeat([17, 25], [3, 97])})
    tables = fh.family_tables(survey, "whole lives", tables=[5, 6])
    assert [cell(tables[5], x)["at_risk"] for x in (17, 18)] == [100, 97]
    blanked = tables.blanked(10)
    assert np.isnan(cell(blanked[6], 18)["estimate"]) and cell(blanked[5], 18)["estimate"] == 0
    assert [cell(blanked[5], x)["at_risk"] for x in (17, 18)] == [100, 90]


def test_a_caveat_does_not_quote_the_size_of_a_blank():
    survey = survey_of([45] * 100, unions={"start": np.repeat([17, 20, np.inf], [3, 47, 50])})
    table = fh.family_tables(survey, "whole lives", tables=[6])[6]
    sizes = table.rows["x"].map({18: 2.7, 25: 1.2})
    table = replace(
        table,
        rows=table.rows.assign(bias=sizes, caveats=np.where(sizes.notna(), "lost_events", "")),
        caveats=(Caveat("lost_events", "Of the events, 90% are lost.", "ages 18, 25", 0.9).sized(2.7, "percent"),),
    )
    (caveat,) = table.blanked(10).caveats
    assert caveat.bias == table.blanked(10).rows["bias"].max() == 1.2 and "1.2 points" in caveat.text
    assert not any(number in repr(caveat) for number in ("2.7", "18", "90", "0.9"))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*leaving was not asked")
@pytest.mark.parametrize(
    ("name", "window", "by", "most"),
    [
        ("nsfg-2002", None, None, 0.04),
        ("nsfg-2011-2013", None, None, 0.04),
        ("nsfg-2015-2017", None, None, 0.06),
        ("nsfg-2002", "cohorts 1958-1959", None, 0.06),
        ("nsfg-2002", None, "education", 0.2),
        ("ess9-germany", "cohorts 1950-1979", "education", 0.65),
    ],
)
def test_no_identity_recovers_a_blank_of_a_real_survey(real_survey, name, window, by, most):
    total = fh.family_tables(real_survey(name), window, intervals=False)
    pair = (total, total.blanked(10))
    if by:
        split = fh.family_tables(real_survey(name), window, by=by, intervals=False)
        blanked = split.blanked(10)
        assert recovered(*pair) == recovered(split, blanked, pair) == []
        pair = (split, blanked)
    else:
        assert recovered(*pair) == []
    before, after = (tables.to_frame()["estimate"].count() for tables in pair)
    assert 0 < 1 - after / before < most


@pytest.mark.slow
def test_the_search_recovers_cells_where_only_the_small_ones_are_blank(real_survey):
    tables = fh.family_tables(real_survey("nsfg-2002"), intervals=False)
    found = "\n".join(recovered(tables, tables.blanked(10, only_small=True)))
    for line in ("difference of 6 and 4: 5, women", "derivatives", "elimination: 29,"):
        assert line in found


@pytest.mark.slow
@pytest.mark.parametrize(("weighted", "by", "fewest"), [(True, None, 25), (False, "sex", 10)])
def test_no_identity_recovers_a_blank_of_invented_lives(weighted, by, fewest):
    raw = crowded_lives(2, 500)
    survey = clean(raw if weighted else replace(raw, persons=raw.persons.assign(weight=1.0)), "paper")
    total, tables = (fh.family_tables(survey, "whole lives", by=one) for one in (None, by))
    blanked = tables.blanked(fewest)
    assert recovered(tables, blanked, (total, total.blanked(fewest)) if by else None, weighted=False) == []
    before, after = (one.to_frame() for one in (tables, blanked))
    shown, kept = after["estimate"].notna(), ["estimate", "se", "lower", "upper", "caveats"]
    assert 0.3 < shown.sum() / before["estimate"].count() < 0.97
    pd.testing.assert_frame_equal(before[shown][kept], after[shown][kept])
    assert after["at_risk"].min() >= fewest and not (after["at_risk"].dropna() % fewest).any()


@pytest.mark.slow
def test_a_table_has_the_same_blanks_whichever_others_were_asked_for(invented):
    everything = fh.family_tables(invented, "whole lives", by="school", tables=[*range(2, 17), 31]).blanked(10)
    some = fh.family_tables(invented, "whole lives", by="school", tables=[2, 14, 31])
    stored = pickle.loads(pickle.dumps(some)).blanked(10)
    assert sum(is_blank(stored)) < sum(is_blank(some.blanked(10)))
    for table in some:
        assert is_blank(table.blanked(10)) == is_blank(everything[table.number])
    assert is_blank(some["low"].blanked(10)[14]) == is_blank(everything[14]["low"])


def test_a_table_of_ones_own_is_blank_where_it_repeats_a_blank(invented):
    own = replace(CATALOGUE[4], number=46)
    tables = fh.family_tables(invented, "whole lives", tables=[4, own])
    assert is_blank(tables[46].blanked(25)) == is_blank(tables[4].blanked(25))
    assert is_blank(tables[46].blanked(25)) != is_blank(tables.blanked(25, only_small=True)[46])


@pytest.mark.parametrize("part", ["where", "sex"])
def test_a_part_is_blank_where_the_total_would_give_the_rest_away(part):
    sex, end = np.repeat(["female", "male"], 100), np.repeat([22, np.inf, 22, np.inf], [40, 60, 3, 97])
    persons = {"sex": sex, "school": np.repeat(["low", "high"], 100)}
    survey = survey_of([45] * 200, persons=persons, unions={"start": [20] * 200, "end": end})
    total = fh.family_tables(survey, "whole lives", tables=[26])[26]
    asked = {"survey": survey.where("school == 'low'")} if part == "where" else {"survey": survey, "sex": "female"}
    own = fh.family_tables(window="whole lives", tables=[26], **asked)[26]
    assert cell(total.blanked(10), 5)["estimate"] == pytest.approx(21.5) and cell(own, 5)["estimate"] == 40
    assert np.isnan(cell(own.blanked(10), 5)["estimate"]) and cell(own.blanked(10), 1)["estimate"] == 0


SIZES = {"low": 600, "high": 900}


def with_a_rare_level(size):
    """Women of 45, whose first unions are spread over all ages. The rare level's first is the only one before 17."""
    random, count = np.random.default_rng(0), sum(SIZES.values())
    start = np.where(random.random(count) < 0.85, random.uniform(17, 34, count), np.inf)
    start[600:630], rare = 15.5, np.append(15.5, random.uniform(18, 39, size - 1))
    school = np.repeat([*SIZES, "rare"], [*SIZES.values(), size])
    return survey_of([45] * (count + size), persons={"school": school}, unions={"start": np.append(start, rare)})


@pytest.mark.parametrize(("part", "size"), [("by", 2), ("by", 15), ("by", 22), ("where", 2), ("where and by", 2)])
def test_the_total_less_the_others_does_not_describe_a_group_too_small_for_a_value(part, size):
    survey = with_a_rare_level(size)
    total = fh.family_tables(survey, "whole lives", tables=[6]).blanked(10)[6].curves()["Women"]
    chosen = survey.where("school != 'rare'") if "where" in part else survey
    others = fh.family_tables(chosen, "whole lives", by="school" if "by" in part else None, tables=[6])[6]
    sizes = pd.Series(SIZES if "by" in part else {"Women": sum(SIZES.values())})
    valueless = others.curves().reindex(columns=["rare"])["rare"].isna() & (total > 0)

    def cases_of_the_few(table):
        return (((sizes.sum() + size) * total - table.curves()[sizes.index] @ sizes) / 100)[valueless].round(6)

    assert cases_of_the_few(others.blanked(10, only_small=True))[40] == size
    blanked = others.blanked(10)
    assert cases_of_the_few(blanked).isna().all() and "Merge small groups" in blanked.caption
    assert np.isnan(blanked.layout().loc["Mean at the event", sizes.index[0]])
    if "by" in part:
        assert blanked.curves()["high"].loc[20:33].notna().all() and "Merge" not in others["high"].blanked(10).caption
        # At 16 the level withheld has no case, so the total less the largest would be one woman.
        assert np.isnan(blanked.curves()["high"][16])


def test_all_unions_less_those_of_one_kind_do_not_describe_the_two_of_the_other_kind():
    end = np.append(np.where(np.arange(200) % 2, 20.1 + np.arange(200) / 14, np.inf), [27.5, np.inf])
    unions = {"start": [20] * 202, "marriage": [np.inf] * 200 + [20, 20], "end": end}
    tables = fh.family_tables(survey_of([45] * 202, unions=unions), "whole lives", tables=[24, 26])

    def separated_marriages(shown):
        return ((202 * shown[26].curves() - 200 * shown[24].curves()) / 100).round(6).iloc[:, 0]

    assert separated_marriages(tables.blanked(10, only_small=True))[[7, 8]].tolist() == [0, 1]
    assert (
        separated_marriages(tables.blanked(10))[1:].isna().all()
        and tables.blanked(10).to_frame()["estimate"].count() > 9
    )


def test_shares_by_age_do_not_describe_the_three_of_a_level_who_are_still_observed():
    random, sizes = np.random.default_rng(0), pd.Series({"low": 200, "high": 250})
    start = np.append(
        np.where(random.random(450) < 0.8, random.integers(18, 30, 450), np.inf), [np.inf] * 27 + [22] * 3
    )
    school = np.repeat([*sizes.index, "young"], [*sizes, 30])
    survey = survey_of([55] * 450 + [20] * 27 + [55] * 3, persons={"school": school}, unions={"start": start})
    total, split = (fh.family_tables(survey, "whole lives", by=by, tables=[29])[29] for by in (None, "school"))

    def people_of_the_three(**choices):
        whole, parts = (one.blanked(10, **choices).rows.query("x > 20") for one in (total, split))
        parts = parts.pivot(index=["state", "x"], columns="level", values="estimate")[sizes.index]
        return ((453 * whole.set_index(["state", "x"])["estimate"] - parts @ sizes) / 100).round(6)

    assert people_of_the_three(only_small=True).max() == 3 and people_of_the_three().isna().all()


def test_a_stored_table_guards_the_end_of_a_small_groups_curve():
    table = fh.family_tables(with_a_rare_level(60), "whole lives", by="school", tables=[6])[6]
    blanked = pickle.loads(pickle.dumps(table)).blanked(10).curves()
    assert (ended := table.curves()["rare"].isna()).any() and blanked["low"][ended].isna().all()


def test_a_table_with_a_level_withheld_can_be_stored_and_blanked_again():
    start = np.repeat([18, 24, np.inf, 19, 26, np.inf, 21, 33], [40, 40, 20, 30, 50, 40, 1, 1])
    school = np.repeat(["low", "high", "rare"], [100, 120, 2])
    survey = survey_of([45] * 222, persons={"school": school}, unions={"start": start})
    blanked = fh.family_tables(survey, "whole lives", by="school", tables=[6, 29]).blanked(10)
    again = pickle.loads(pickle.dumps(blanked)).blanked(10)
    assert np.all(np.array(is_blank(again)) >= is_blank(blanked)) and not all(is_blank(again))


def test_leaving_out_nobody_or_a_whole_sex_costs_no_value():
    sex, start = np.repeat(["female", "male"], 100), np.tile(np.repeat([18, 24, np.inf], [40, 40, 20]), 2)
    survey = survey_of([45] * 200, persons={"sex": sex}, unions={"start": start})
    for rule in ("sex == 'female'", "weight > 0"):
        blanked = fh.family_tables(survey.where(rule), "whole lives", tables=[6]).blanked(10)[6]
        assert blanked.curves()["Women"].notna().all() and "Merge small groups" not in blanked.caption


def test_without_weights_denominators_do_not_count_the_few_births_of_one_kind():
    marriage = np.repeat([20, np.inf, np.inf], [100, 4, 50])
    start, end = np.repeat([20, np.inf], [104, 50]), np.repeat([30, np.inf, np.inf], [30, 74, 50])
    unions = {"start": start, "marriage": marriage, "end": end}
    survey = survey_of([45] * 154, unions=unions, children={"birth": [22] * 154})
    blanked = fh.family_tables(survey, "whole lives", tables=[30, 33, 35]).blanked(10)
    assert np.isnan(blanked[30].layout().loc["In a consensual union"].item())
    assert np.isnan([cell(blanked[number], 12)["estimate"] for number in (33, 35)]).any()
