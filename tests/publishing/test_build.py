import json
import shutil

import joblib
import openpyxl
import pytest
from bs4 import BeautifulSoup
from invented import crowded_lives

from famhelpers import __version__
from famhelpers.errors import DataWarning, InputError
from famhelpers.publishing import build, build_book, rendering
from famhelpers.readers.mapping.tidy_writer import write_tidy

pytestmark = pytest.mark.slow

TEACHING, ONE, TWO = "Chapter counting", "Chapter counting of the edition one", "Chapter counting of the edition two"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def append(path, text):
    path.write_text(path.read_text() + text)


def test_only_what_changed_is_run_again(project, tmp_path, monkeypatch, request):
    out = tmp_path / "out"

    def ran():
        return {name for name in build_book(out=out, project=project).ran if name.startswith("Chapter")}

    assert ran() == {TEACHING, ONE, TWO}
    page = out / "editions/two/counting.html"
    assert "Two has 300 respondents." in page.read_text() and "Said once" not in page.read_text()
    assert "Said once" in (out / "chapters/counting.html").read_text()
    menu = BeautifulSoup(page.read_text(), "html.parser").select_one(".bd-docs-nav")
    assert [entry.a.text for entry in menu.select("li.current")] == ["Two", "Counting"]
    assert [fold.has_attr("open") for fold in menu.select("details")] == [True]  # the other edition is one entry
    assert "One" in [link.text for link in menu.select("a")]
    assert all((page.parent / link["href"]).is_file() for link in menu.select("a:not(.current)"))
    assert all(f"famhelpers {__version__}" in path.read_text() for path in out.glob("[!_]*/**/*.html"))
    written = page.stat().st_mtime_ns
    assert ran() == set() and page.stat().st_mtime_ns == written

    shutil.rmtree(tmp_path / "two")
    write_tidy(crowded_lives(0, 250), tmp_path / "two")
    assert ran() == {TWO} and "Two has 250 respondents." in page.read_text()
    site = request.getfixturevalue("unrendered")
    append(project / "data/editions/two.yml", "parameters: {counting: {word: people}}\n")
    assert ran() == {TWO} and b"Two has 250 people." in site["editions/two/counting.ipynb"]
    append(project / "notebooks/counting.py", "# And taught.\n")
    assert ran() == {TEACHING}
    monkeypatch.setattr(build, "library_digest", lambda: "another library")
    assert ran() == {TEACHING, ONE, TWO}


def test_the_librarys_digest_follows_its_code(tmp_path, monkeypatch):
    monkeypatch.setattr("famhelpers.__file__", str(tmp_path / "__init__.py"))
    digests = set()
    for code in ("x = 1", "x = 2"):
        (tmp_path / "estimator.py").write_text(code)
        digests.add(build.library_digest())
    assert len(digests) == 2


def test_a_failed_or_interrupted_build_leaves_the_book_and_other_peoples_files(project, tmp_path, monkeypatch):
    out, notebook = tmp_path / "out", project / "notebooks/counting.py"
    out.mkdir()
    (out / "thesis.txt").write_text("mine")
    build_book(out=out, project=project)
    (out / "editions/two/notes.txt").write_text("mine too")
    before, working = contents(out), notebook.read_text()

    append(notebook, "\n# %%\n1 / (len(country.survey.persons) - 300)\n")
    with pytest.raises(
        InputError, match=r"counting of the edition two failed in cell 5, line 1 \(1 / .*ZeroDivisionError"
    ):
        build_book(out=out, project=project)
    notebook.write_text(working + "\n# %% [markdown]\n# See {doc}`nowhere`.\n")
    with pytest.raises(InputError, match=r"(?s)Rendering failed.*counting, cell 5: .*nowhere"):
        build_book(out=out, project=project)

    def interrupt(*_, **__):
        raise KeyboardInterrupt

    notebook.write_text(working)
    (project / "data/editions/two.yml").unlink()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(rendering.shutil, "copytree", interrupt)
        build_book(out=out, project=project)
    assert contents(out) == before

    build_book(out=out, project=project)
    assert [path.name for path in (out / "editions/two").iterdir()] == ["notes.txt"]
    assert (out / "thesis.txt").read_text() == "mine"


def test_a_warning_fails_the_build_unless_allowed(project, tmp_path, unrendered):
    append(project / "notebooks/counting.py", '\n# %% tags=["teaching"]\nimport warnings\nwarnings.warn("careful")\n')
    with pytest.raises(InputError, match=r"(?s)counting warned in cell 5.*careful.*--allow-warnings"):
        build_book(out=tmp_path / "out", project=project)
    with pytest.warns(DataWarning, match="careful"):
        report = build_book(out=tmp_path / "out", project=project, strict=False)
    assert "chapters/counting.ipynb" in unrendered
    assert report.ran == ("Chapter counting",), "What it warned of may have been mended outside the working copy."


def test_somebody_elses_site_is_not_replaced(project, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="was not written by famhelpers"):
        build_book(out=tmp_path, project=project)
    assert (tmp_path / "index.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("notebooks/counting.py", ' tags=["parameters"]', "", "needs exactly one cell"),
        ("data/editions/one.yml", "title", "titel", "titel"),
        ("data/editions/one.yml", "title: One", "parameters: {counting: {wrod: x}}", "sets 'wrod'.*are: word"),
        ("data/editions/one.yml", "title: One", "window: period 1900-1901", "Nobody .* is observed"),
        ("data/editions/one.yml", "title: One", "title: !!python/object/apply:os.getcwd []", "one.yml"),
    ],
)
def test_mistakes_in_a_project_are_named(project, tmp_path, file, old, new, message):
    (project / file).write_text((project / file).read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        build_book(out=tmp_path / "out", project=project)


def test_titles_stay_text(project, tmp_path):
    titles = {"no": "NO", "b-bold-b": "<b>bold</b>", "1-1": "=1+1", "x": "../x", "doc-y-z": '{doc}`y` $z$ """'}
    for slug, title in titles.items():
        written = title if title == "NO" else json.dumps(title)
        (project / f"{slug}.yml").write_text(f"title: {written}\ncredit: {written}\nsource: ../one\n")
    out = tmp_path / "site" / "out"
    build_book([project / f"{slug}.yml" for slug in titles], out, project=project)
    assert {path.name for path in (out / "editions").iterdir()} == set(titles)
    assert list(out.parent.iterdir()) == [out]
    assert "NO has 200" in (out / "editions/no/counting.html").read_text()
    assert "&lt;b&gt;bold&lt;/b&gt; has 200" in (out / "editions/b-bold-b/counting.html").read_text()
    assert not [path for path in [*out.rglob("*.html"), out / "searchindex.js"] if "<b>bold" in path.read_text()]
    for workbook in out.rglob("tables.xlsx"):
        cells = [cell for sheet in openpyxl.load_workbook(workbook) for row in sheet.iter_rows() for cell in row]
        assert cells and not [cell for cell in cells if cell.data_type == "f"]


def test_editions_run_on_a_dask_cluster(project, tmp_path, local_cluster, unrendered):
    with joblib.parallel_config(backend="dask"):
        build_book(out=tmp_path / "out", project=project)
    assert sum(local_cluster.run(lambda dask_worker: dask_worker.state.executed_count).values()) >= 5
    assert b"Two has 300 respondents." in unrendered["editions/two/counting.ipynb"]
