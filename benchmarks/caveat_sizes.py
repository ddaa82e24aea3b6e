"""Whether the size in `bias` covers what damage really does to a real survey.

Usage: python benchmarks/caveat_sizes.py SURVEY [years_only] [lost_events] [age_limit] [--windows "last 6 years" ...]

The sizes were tuned on the NSFG 2002, so that is no test of them. docs/benchmarks.md says which surveys are.
"""

import argparse
import warnings
from dataclasses import replace
from itertools import chain

import pandas as pd
import timing  # noqa: F401  (puts tests/ on the path)
from caveats.experiments import DAMAGES, METHODS, changes, scored

from famhelpers.readers import read_raw

if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("survey")
    parser.add_argument("caveats", nargs="*", default=list(DAMAGES))
    parser.add_argument("--windows", nargs="+", default=["last 6 years", "whole lives"])
    parser.add_argument("--methods", nargs="+", default=list(METHODS), choices=list(METHODS))
    parser.add_argument("--seeds", type=int, default=1, help="how often to repeat each damage")
    parser.add_argument("--cells", help="a CSV file for every cell's change and size")
    asked = parser.parse_args()
    warnings.simplefilter("ignore")
    (raw,) = read_raw(asked.survey).values()
    runs = (
        changes(replace(raw, seed=10 * run), asked.caveats, asked.windows, asked.methods) for run in range(asked.seeds)
    )
    cells = pd.concat(chain.from_iterable(runs), ignore_index=True)
    if asked.cells:
        cells.to_csv(asked.cells, index=False)
    for by in (["caveat", "method", "damage", "window"], ["caveat", "method"], ["caveat", "window"]):
        print(pd.DataFrame({key: scored(own) for key, own in cells.groupby(by, sort=False)}).T.round(2).to_string())
