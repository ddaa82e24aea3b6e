"""The sizes of caveats against what damage really does. benchmarks/caveat_sizes.py tries more."""

import numpy as np
import pytest
from caveats.experiments import DAMAGES, changes, scored
from cleaning.damage import undated

import famhelpers as fh
from famhelpers.cleaning import clean
from famhelpers.readers import read_raw

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::famhelpers.DataWarning")]


@pytest.fixture(scope="module")
def raw(survey_path):
    return read_raw(survey_path("nsfg-2011-2013"))[""]


@pytest.mark.parametrize(
    ("caveat", "damage"),
    [
        ("years_only", "years"),
        ("lost_events", "a quarter undated"),
        ("lost_events", "a tenth undated, paper"),
        ("age_limit", "cut at 39"),
    ],
)
def test_sizes_cover_the_real_change_on_another_wave_than_they_were_tuned_on(raw, caveat, damage, monkeypatch):
    monkeypatch.setitem(DAMAGES, caveat, {damage: DAMAGES[caveat][damage]})
    (cells,) = changes(raw, [caveat], ["last 6 years"], ["family tables"])
    score = scored(cells)
    assert score[["stated covers", "added covers"]].min() >= 90 and score[["stated ratio", "added ratio"]].max() < 4
    assert score["sized"] > 50 and score["unflagged over 1 se"] < 15  # or flagging little would pass


def test_an_imputed_quarter_is_told_wherever_it_is_read_and_sized_only_where_that_holds(raw):
    survey = clean(undated(raw, 1, 0.25)).with_draws([])
    tables = fh.family_tables(survey, tables=[6, 13, 21], sex="female").to_frame().dropna(subset="estimate")
    told = tables["caveats"].str.contains("lost_events")
    assert told[tables["x"].isin([5, 30])].groupby(tables["table"]).all().to_dict() == {6: False, 13: True, 21: True}
    assert (tables.loc[told & tables["measure"].str.endswith("interpolated"), "bias"] > 0).all()
    assert not (tables.loc[told & (tables["measure"] == "median"), "bias"] == 0).any()
    rates = fh.childhood_table(survey).to_long("rates").query("caveats == 'lost_events'")
    assert len(rates) and rates["bias"].isna().all()


def test_the_childhood_table_has_the_age_limit_of_table_45_in_years(survey_path):
    survey = fh.read_survey(survey_path("nsfg-2015-2017")).with_draws([])
    assert "age_limit" in {caveat.name for caveat in fh.family_tables(survey, tables=[45]).caveats}
    table = fh.childhood_table(survey)
    (caveat,) = (caveat for caveat in table.caveats if caveat.name == "age_limit")
    married = table.to_long("expectancies").iloc[0]
    assert caveat.unit == "years" and "age_limit" in married["caveats"] and 0 < married["bias"] < 0.4
    # The same size, whether a share is given as a percent or as a fraction.
    percent, fraction = table.to_long("survivors")["bias"], table.influences("survivors")["children", None].bias
    np.testing.assert_allclose(percent, 100 * fraction)
