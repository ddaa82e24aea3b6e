"""The cost of building and of `tables`, against another checkout in the same run.

Usage: python benchmarks/build_speed.py OTHER_CHECKOUT [edition] [tables] [book] [ess]

Make the other checkout with `git worktree add ../released f9a18f2`. FAMHELPERS_DATA names the folder that holds
ess9-countries and nsfg-2011-2013. Costs are CPU seconds of the command and all its processes, with Numba's code
already compiled. `ess` is one build of the default book with all twelve ESS editions. Its two builds run at
the same time, because a shared machine can halve its speed from one minute to the next. That flatters a build
in kernels a little: built in turn, its ratio to one without kernels is about 0.05 higher.
The default book starts from an empty cache. An edition costs what it adds to the next build,
over that of rendering the default book again from the cache.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent.parent
# SPSS files, which every version reads.
COUNTRIES = ("italy", "poland", "sweden")
COMPILE = "import famhelpers as fh; fh.family_tables(fh.simulate_survey('sweden', 2000))"


def cpu_seconds(checkout: Path, *arguments: object, cache: str = "cache") -> float:
    """Of one run of Python on a checkout, in a new folder."""
    with tempfile.TemporaryDirectory() as work:
        environment = os.environ | {"PYTHONPATH": str(checkout), "FAMHELPERS_CACHE": cache, "OPENBLAS_NUM_THREADS": "1"}
        environment.pop("FAMHELPERS_DATA", None)
        command, said = [sys.executable, *map(str, arguments)], Path(work, "errors.txt")
        with said.open("wb") as errors:
            run = subprocess.Popen(command, cwd=work, env=environment, stdout=subprocess.DEVNULL, stderr=errors)
        _, run.returncode, usage = os.wait4(run.pid, 0)
        if run.returncode:
            sys.exit(f"{' '.join(command)} failed on {checkout}:\n{said.read_text('utf-8')}")
    return usage.ru_utime + usage.ru_stime


def build(checkout: Path, cache: str, *editions: object) -> float:
    return cpu_seconds(checkout, "-m", "famhelpers", "build", *editions, "--out", "book", "--jobs", 1, cache=cache)


def report(what: str, ours: float, theirs: float) -> None:
    print(f"{what}: {ours:.1f} s against {theirs:.1f} s, a ratio of {ours / theirs:.2f}", flush=True)


def main(other: Path, measures: list[str]) -> None:
    checkouts = (HERE, other)
    for checkout in checkouts:
        cpu_seconds(checkout, "-c", COMPILE)
    if "tables" in measures:
        command = ("-m", "famhelpers", "tables", survey("nsfg-2011-2013"), "--out", "tables")
        runs = [[cpu_seconds(checkout, *command) for checkout in checkouts] for _ in range(5)]
        report("`tables` on NSFG 2011-2013", *map(statistics.median, zip(*runs, strict=True)))
    added = [survey(f"ess9-countries/{name}") for name in COUNTRIES] if "edition" in measures else []
    if "ess" in measures:
        twelve = sorted(path for path in survey("ess9-countries").iterdir() if path.is_dir())
        with (
            tempfile.TemporaryDirectory() as ours,
            tempfile.TemporaryDirectory() as theirs,
            ThreadPoolExecutor() as pool,
        ):
            costs = pool.map(lambda *side: build(*side, "hungary", "sweden", *twelve), checkouts, (ours, theirs))
            report(f"The default book with {len(twelve)} ESS editions", *costs)
    if added or "book" in measures:
        with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as theirs:
            sides = [(HERE, ours), (other, theirs)]
            report("The default book", *(build(*side) for side in sides))
            if added:
                each = [(build(*side, "hungary", "sweden", *added) - build(*side)) / len(added) for side in sides]
                report(f"An added ESS edition (mean of {len(added)})", *each)


def survey(name: str) -> Path:
    path = Path(os.environ.get("FAMHELPERS_DATA", ""), name).resolve()
    return path if path.exists() else sys.exit(f"FAMHELPERS_DATA must name a folder that holds {name}.")


if __name__ == "__main__":
    known = ["edition", "tables", "book", "ess"]
    if len(sys.argv) < 2 or not Path(sys.argv[1], "famhelpers").is_dir() or set(sys.argv[2:]) - set(known):
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] or known)
