"""Notebooks in a build's warm kernels: they give what a new kernel gives, and cannot disturb one another."""

import shutil
import tempfile
from pathlib import Path

import papermill
import pytest
from invented import crowded_lives
from nbformat.v4 import new_code_cell, new_notebook

from famhelpers.editions import find_edition
from famhelpers.publishing.countries import Country, SurveyJob
from famhelpers.publishing.execution import BuildError, NotebookJob
from famhelpers.publishing.kernels import Kernels
from famhelpers.publishing.project import Chapter, Project
from famhelpers.readers.mapping.tidy_writer import write_tidy
from famhelpers.resources import BUNDLED

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def kernels():
    with Kernels() as started:
        yield started


def notebook_of(*cells):
    return new_notebook(cells=[new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells])


def run(kernels, folder, *cells, shared=True, **parameters):
    return NotebookJob("The test", notebook_of(*cells), folder, parameters, shares_process=shared)(kernels)


def shown(notebook):
    """For each cell, the kind, the text and the media types of each output."""
    return [
        [
            (o["output_type"], o.get("text") or o["data"]["text/plain"], sorted(o.get("data", ())))
            for o in cell["outputs"]
        ]
        for cell in notebook["cells"]
    ]


def last_text(result):
    return shown(result["notebook"])[-1][-1][1]


def test_outputs_are_those_of_papermill_and_a_kernel(kernels, tmp_path):
    (tmp_path / "beside.py").write_text("WORD = 'beside'")
    cells = [
        new_code_cell("size = 1\nnames = []", metadata={"tags": ["parameters"]}),
        "import beside, pandas as pd\nprint(size, names, beside.WORD)",
        "display(pd.DataFrame({'a': [size]}))\nsize + 1",
        "size;",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
        "plt.plot([2, 1])\nplt.show()",
        "found = %who_ls int\nfound",
        "handle = display('first', display_id=True)\nhandle.update('second')",
        "import asyncio\nawait asyncio.sleep(0, 'woken')",
    ]
    parameters = {"size": 7, "names": ["it's", None]}
    settings = {"kernel_name": "python3", "language": "python", "progress_bar": False, "cwd": tmp_path}
    by_kernel = papermill.execute_notebook(notebook_of(*cells), None, parameters, **settings)
    assert shown(run(kernels, tmp_path, *cells, shared=False, **parameters)["notebook"]) == shown(by_kernel)


def test_nothing_that_a_page_sets_reaches_the_next_in_its_kernel(kernels, tmp_path):
    look = """
import os, random, sys, warnings, beside, matplotlib.pyplot as plt, numpy as np, pandas as pd
(os.getpid(), os.getcwd(), os.getenv("WORD"), sys.path, beside.WORD, "secret" in dir(), plt.get_fignums(),
 "seterr" in str(In[:-1]), plt.rcParams["font.size"], pd.get_option("display.precision"), np.geterr(),
 np.get_printoptions()["precision"],
 random.random() == random.Random(1).random(), np.random.rand() == np.random.RandomState(1).rand())"""
    change = """
secret = os.environ["WORD"] = beside.WORD = "changed"
os.chdir(".."), sys.path.append("more"), random.seed(1), np.random.seed(1), warnings.simplefilter("ignore")
plt.rc("font", size=30), pd.set_option("display.precision", 2), np.seterr(all="ignore"), np.set_printoptions(2);"""
    (tmp_path / "beside.py").write_text("WORD = 'beside'")
    before = last_text(run(kernels, tmp_path, look))
    run(kernels, tmp_path, look, change)
    assert last_text(run(kernels, tmp_path, look)) == before
    for _ in range(2):
        assert "careful" in run(kernels, tmp_path, "import warnings\nwarnings.warn('careful')")["warnings"][0]


def test_a_later_page_can_spawn_a_process(kernels, tmp_path):
    run(kernels, tmp_path, "pass")
    start = "child = multiprocessing.get_context('spawn').Process(target=int)\nchild.start()\nchild.join()"
    assert last_text(run(kernels, tmp_path, "import multiprocessing", start, "child.exitcode")) == "0"


def test_a_chapter_does_not_stand_in_for_a_module_of_the_standard_library(kernels, tmp_path):
    (tmp_path / "profile.py").write_text("raise RuntimeError('the chapter was run')")
    assert last_text(run(kernels, tmp_path, "%time x = 1", "import profile\nhasattr(profile, 'run')")) == "True"


def test_another_programs_output_is_shown_in_order_and_its_failure_is_a_warning(kernels, tmp_path):
    python = "import subprocess, sys\nprint(1)\nsubprocess.run([sys.executable, '-c', {!r}])\nprint(3)".format
    cells = python("print(2)"), python("raise SystemExit('no such column')"), "!exit 3\n!exit 0"
    result = run(kernels, tmp_path, *cells, shared=False)
    assert shown(result["notebook"])[0][0][1].split() == ["1", "2", "3"] and "*" in result["opened"]
    assert len(result["warnings"]) == 2
    assert "no such column" in result["warnings"][0] and "exit status 3" in result["warnings"][1]


def test_a_cell_that_hangs_is_stopped_and_named(kernels, tmp_path):
    hanging = notebook_of("x = 1", new_code_cell("while True: __import__('time').sleep(1)", id="cell-2"))
    with pytest.raises(BuildError, match=r"The test was stopped in cell 2 \(while True.*more than 3 s"):
        NotebookJob("The test", hanging, tmp_path, cell_timeout=3)(kernels)


def test_a_users_chapter_may_change_anything(kernels, tmp_path):
    look = "from famhelpers.notebook import COLOURS\nCOLOURS['women']"
    usual = last_text(run(kernels, tmp_path, look))
    run(kernels, tmp_path, look, "COLOURS['women'] = 'red'", shared=False)
    assert last_text(run(kernels, tmp_path, look)) == usual

    shipped = Project(BUNDLED).chapters[0]
    copy = Path(shutil.copy(shipped.path, tmp_path))
    assert Chapter(copy, "").is_shipped
    copy.write_text(copy.read_text("utf-8") + "\nx = 1\n", "utf-8")
    assert not Chapter(copy, "").is_shipped


def test_a_survey_is_read_once_and_each_page_gets_its_own_copy(kernels, tmp_path):
    write_tidy(crowded_lives(0, 50), tmp_path / "survey")
    edition = find_edition(tmp_path / "survey").overridden(window="whole lives", ages="15-44", seed=3)
    (facts,) = SurveyJob(edition)(kernels)["surveys"]
    (tmp_path / "page.yml").write_text(Country(edition, "slug", "", facts).edition_file())
    (tmp_path / "survey/persons.csv").write_text("no longer a survey")
    count = "import famhelpers as fh\npersons = fh.open_edition('page.yml').survey.persons\nlen(persons)"
    run(kernels, tmp_path, count, "persons.drop(range(10), inplace=True)")
    assert last_text(run(kernels, tmp_path, count)) == "50"


def test_a_warning_about_the_data_is_a_note_and_fails_nothing(kernels, tmp_path):
    warn = "import warnings, famhelpers as fh\nwarnings.warn('A code page was guessed.', fh.DataWarning)"
    result = run(kernels, tmp_path, warn)
    assert last_text(result) == "A code page was guessed." and not result["warnings"]


def test_a_dead_process_is_named_and_no_record_outlives_the_build(tmp_path, monkeypatch):
    write_tidy(crowded_lives(0, 50), tmp_path / "survey")
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    with pytest.raises(BuildError, match=r"The test stopped.*memory"), Kernels() as own:
        run(own, tmp_path, "import famhelpers as fh\nfh.open_edition('survey');")
        (private,) = (path for path in temporary.iterdir() if path.is_dir())
        assert [path for path in private.iterdir() if path.is_file()]
        run(own, tmp_path, "import os\nos._exit(1)")
    assert not list(temporary.iterdir())
