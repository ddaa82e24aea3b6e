"""What a build does inside a kernel: it sets each page up, undoes the one before, and shares the surveys read."""

import gc
import os
import pickle
import random
import sys
import tempfile
import traceback
import warnings
from contextlib import ExitStack, chdir, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from ipykernel import zmqshell
from IPython import get_ipython
from IPython.display import display

from famhelpers import notebook
from famhelpers.editions import Edition, EditionFile, edition_reader, read_edition
from famhelpers.errors import InputError

_STARTS_A_PROGRAM = {"subprocess.Popen", "os.system", "os.posix_spawn", "os.spawn", "os.fork", "os.forkpty"}
_page = ExitStack()
#: The names, less their endings, of the files that a watched page opened. "*" if it ran a program, which may open any.
opened: set[str] = set()


def begin_page(folder: str, settings: dict[str, Any], watched: bool) -> None:
    """Move to `folder`, with no names defined, and with every setting as it was before any page ran."""
    _end_page()
    # As in Jupyter, the standard library comes first, or a chapter called profile.py would stand in for its module.
    at = next((at for at, entry in enumerate(sys.path) if entry.endswith("-packages")), 0)
    path = [*sys.path[:at], folder, *sys.path[at:]]
    environment = chdir(folder), patch.dict(os.environ), patch.object(sys, "path", path)
    for context in (*environment, plt.rc_context(), np.printoptions(), np.errstate(), warnings.catch_warnings()):
        _page.enter_context(context)
    _page.callback(_forget_page, folder, set(sys.modules))
    edition_reader.set(_shared_reading)
    notebook.book_page.set(notebook.BookPage(**settings))
    notebook.show_data_warnings_as_notes()
    if watched:  # which slows the kernel for the rest of its life
        sys.addaudithook(_note_opening)


def _forget_page(folder: str, earlier: set[str]) -> None:
    _shell().reset()
    _shell().user_ns["__spec__"] = None  # which `reset` removes, and multiprocessing needs to start a process
    plt.close("all")
    random.seed()
    np.random.seed()  # noqa: NPY002
    with warnings.catch_warnings(action="ignore"):  # some options are deprecated
        pd.reset_option("all")
    for name in sys.modules.keys() - earlier:
        if str(getattr(sys.modules[name], "__dict__", {}).get("__file__")).startswith(folder + os.sep):
            del sys.modules[name]


def _end_page() -> None:
    _shell()
    _page.close()
    gc.collect()
    gc.freeze()  # what is left is modules and caches, which later collections may pass over


@cache
def _shell() -> Any:
    def system(command: str, run: Any = zmqshell.system) -> Any:
        if status := run(command):  # IPython lets `!program` fail in silence
            print(f"A program ended with exit status {status}.", file=sys.stderr)
        return status

    shell: Any = get_ipython()
    shell.enable_matplotlib("inline")
    zmqshell.system = system  # type: ignore[assignment]
    return shell


def _note_opening(event: str, details: tuple[Any, ...]) -> None:
    if event in _STARTS_A_PROGRAM:
        opened.add("*")
    elif event == "open" and isinstance(details[0], str | bytes | os.PathLike):
        with suppress(OSError, ValueError):
            opened.add(os.path.basename(os.path.realpath(os.fsdecode(details[0]))).partition(".")[0])


def show_opened() -> None:
    display({"text/plain": ""}, raw=True, metadata={"opened": sorted(opened)})


def answer(file: str) -> None:
    """Replace the call in a file by its failure and its result."""
    _end_page()
    function, arguments = pickle.loads(Path(file).read_bytes())
    outcome: tuple[Exception | None, Any]
    try:
        outcome = None, resolve_name(function)(*arguments)
    except (InputError, OSError) as error:
        outcome = error, None
    except Exception as error:  # its message may quote a record
        outcome = RuntimeError(f"{type(error).__name__} in\n{''.join(traceback.format_tb(error.__traceback__))}"), None
    Path(file).write_bytes(pickle.dumps(outcome))


def _place(described: EditionFile) -> Path:
    name = sha256(described.model_dump_json(exclude={"parameters"}).encode()).hexdigest()
    return Path(os.environ["FAMHELPERS_PRIVATE"], name)


def keep(described: EditionFile, edition: Edition) -> None:
    """Leave a survey in the build's private folder, so that it is read or simulated only once."""
    with suppress(OSError):  # on a full disk the next page reads the survey again
        with tempfile.NamedTemporaryFile(dir=_place(described).parent, delete=False) as stream:
            pickle.dump(edition, stream, pickle.HIGHEST_PROTOCOL)
        os.replace(stream.name, _place(described))


def _shared_reading(described: EditionFile) -> Edition:
    """A copy of the edition for this page alone."""
    with suppress(FileNotFoundError), _place(described).open("rb") as stream:
        kept: Edition = pickle.load(stream)
        return kept
    edition = read_edition(described)
    keep(described, edition)
    return edition
