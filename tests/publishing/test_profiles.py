import json
import re
import shutil

import pandas as pd
import pytest
from bs4 import BeautifulSoup

import famhelpers as fh
from famhelpers.publishing import build_book
from famhelpers.publishing.execution import NotebookJob
from famhelpers.publishing.kernels import Kernels
from famhelpers.publishing.project import Project
from famhelpers.resources import BUNDLED

pytestmark = pytest.mark.slow


def as_html(cells):
    outputs = (output for cell in cells for output in cell.get("outputs", ()))
    return BeautifulSoup("".join("".join(output["data"].get("text/html", "")) for output in outputs), "html.parser")


def tile(page, heading):
    return page.find("strong", string=heading).find_parent("div").text


def charts(page):
    drawn = (json.loads(script.string) for script in page.select(".fh-chart script"))
    return {chart["name"]: pd.DataFrame(chart["rows"]) for chart in drawn}


@pytest.fixture(scope="module")
def shipped():
    chapter, pages = Project(BUNDLED).profile, {}
    with Kernels() as kernels:
        for name in ("Norway", "Poland", "United States"):
            job = NotebookJob(name, chapter.notebook, chapter.path.parent, {"country": name}, shares_process=True)
            pages[name] = as_html(job.execute(kernels)[0].cells)
    return pages


def test_a_headline_is_the_stored_figure_with_the_people_behind_it(shipped):
    wanted = {"window": "cohorts 1960-1979", "table": 7, "x": 30, "group": "men"}
    (cell,) = fh.stored("atlas/europe", country="Norway", **wanted).itertuples()
    expected = f"{cell.estimate:.0f}% of men ({cell.lower:.0f}–{cell.upper:.0f}), from {cell.people:.0f} men"
    assert expected in tile(shipped["Norway"], "Married by 30")


def test_a_series_that_is_set_aside_is_neither_headlined_nor_drawn_nor_ranked(shipped):
    norway, drawn = shipped["Norway"], charts(shipped["Norway"])
    assert "below published figures" in tile(norway, "Had a child by 30") and "%" not in tile(
        norway, "Had a child by 30"
    )
    assert set(drawn["steps-women"]["series"]) == {"Left home", "Lived with a partner", "Married"}
    assert "Had a child by 30:" not in norway.text and "Had a child by 30" not in set(drawn["generations"]["x"])
    assert "Italy" in set(drawn["countries-table-1"]["x"]) - set(drawn["countries-table-7"]["x"])


def test_american_separations_come_from_a_wave_with_months(shipped):
    assert "NSFG 2011-2013" in tile(shipped["United States"], "Unions that ended in separation within 10 years")


def test_every_published_figure_stands_beside_ours_and_the_misses_are_marked(shipped):
    rows = fh.stored("published_figures", country="Norway").dropna(subset="gap")
    shown = [[cell.text for cell in row.select("td")] for row in shipped["Norway"].select(".fh-table tbody tr")]
    assert [float(row[0]) for row in shown] == pytest.approx(rows["published"].tolist(), abs=0.051)
    assert [float(row[2].strip("*").replace("−", "-")) for row in shown] == pytest.approx(
        rows["gap"].tolist(), abs=0.051
    )
    assert ["*" in row[2] for row in shown] == rows.eval("published < lower or published > upper").tolist()
    assert "this survey is unchecked" in shipped["Poland"].text


def test_a_gap_between_countries_is_claimed_as_holms_correction_allows(shipped):
    from scipy.stats import norm
    from statsmodels.stats.multitest import multipletests

    wanted = {"window": "cohorts 1960-1979", "table": 6, "x": 25, "group": "women"}
    rows = pd.concat(fh.stored(f"atlas/{name}", **wanted) for name in ("europe", "united_states")).set_index("country")
    rows["error"] = pd.concat([rows["se"], (rows["upper"] - rows["lower"]) / 3.92], axis=1).max(axis=1)
    own, rest = rows.loc["Norway"], rows.drop(["Norway", "Twelve European countries"])
    z = (own["estimate"] - rest["estimate"]) / (own["error"] ** 2 + rest["error"] ** 2) ** 0.5
    below = rest.index[multipletests(2 * norm.sf(z.abs()), method="holm")[0] & (z > 0)]
    claim = re.search(r"more than in ([^.]*)", shipped["Norway"].find("li", string=re.compile("^Lived with")).text)[1]
    assert claim.startswith(f"{len(below)} of") or {name for name in rest.index if name in claim} == set(below)


def test_the_small_print_is_short_and_gives_no_advice(shipped):
    assert sum(bool(page.select(".fh-caveat")) for page in shipped.values()) > len(shipped) / 2
    for page in shipped.values():
        small = " ".join(paragraph.text for paragraph in page.select(".fh-caveat"))
        everything = " ".join(element.get_text(" ") for element in page.select("p, li, tr"))
        assert len(small.split()) < len(everything.split()) / 5
        assert not re.search("audit|cleaning=|window=", small)


def test_an_edition_gets_the_same_page_from_its_own_figures_and_its_owner_can_edit_it(project, unrendered, tmp_path):
    profile, editions = project / "notebooks/profile.py", project / "data/editions"
    shutil.copy(BUNDLED / "notebooks/profile.py", profile)
    edition = (
        "title: Two <b>\nsource: ../../../two\nwindow: period 1975-1999\nages: 15-39\npublished: ../../../mine.csv\n"
    )
    (editions / "two.yml").write_text(edition)
    figures = "measure,sex,born,age,value,source,address\nmarried,women,1960-1976,25,{},<i>Census,javascript:1\n"
    (tmp_path / "mine.csv").write_text(figures.format(99))

    def built(**options):
        build_book([editions / "two.yml"], tmp_path / "out", project=project, chapters=[], jobs=1, **options)
        cells = json.loads(unrendered["editions/two-b/index.ipynb"])["cells"]
        return as_html(cells), "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "markdown")

    page, prose = built()
    survey = fh.read_survey(tmp_path / "two")
    parents = fh.family_tables(survey, "period 1975-1999, ages 15-39", tables=[8])[8].curves()
    ours = fh.compare_with_published(survey, tmp_path / "mine.csv").to_frame()["estimate"].item()
    assert prose.startswith(r"# Two \<b\>") and "Doubts" not in prose and "generation" not in prose
    assert "calendar years 1975–1999" in page.text and "ages 15–39" in page.text
    assert f"{parents.at[30, 'Women']:.0f}% of women" in tile(page, "Had a child by 30")
    assert f"−{99 - ours:.1f}*" in page.text and "The figure for women is left out" in tile(page, "Married by 30")
    assert "<i>Census" in page.text and "javascript" not in str(page.select("a"))

    (tmp_path / "mine.csv").write_text(figures.format(round(ours)))
    profile.write_text(profile.read_text("utf-8").replace('"green", 30', '"green", 28'), "utf-8")
    page, _ = built()
    assert "inside our 95% interval" in page.text and f"{parents.at[28, 'Women']:.0f}%" in tile(
        page, "Had a child by 28"
    )

    shutil.copy(BUNDLED / "notebooks/profile.py", profile)
    page, _ = built(min_cell=10)
    assert "comparison is withheld" in page.text and "Census" not in page.text and ", from" not in page.text
