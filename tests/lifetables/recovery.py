"""Tries to work out blanked cells from the shown ones. It finds its identities in the numbers, not in the library."""

from itertools import combinations, permutations

import numpy as np
import pandas as pd
from scipy.linalg import null_space

EXACT = 1e-7
NAMES = ["table", "group", "level", "measure", "x", "state"]
LINE = [name for name in NAMES if name != "level"]
FORMS = {
    "sum": lambda a, b: a + b,
    "difference": lambda a, b: a - b,
    "product": lambda a, b: 100 - (100 - a) * (100 - b) / 100,
    "quotient": lambda a, b: 100 - 100 * (100 - a) / np.maximum(100 - b, 1e-9),
}


def cells_of(whole, blanked):
    """The true values, and whether each is shown."""
    cells = whole.to_frame().reindex(columns=[*NAMES, "estimate"]).fillna({"x": -1})
    cells[["level", "state"]] = cells[["level", "state"]].astype(object).where(cells[["level", "state"]].notna(), "")
    cells["shown"] = blanked.to_frame()["estimate"].notna()
    cells["small"] = whole.blanked(10, only_small=True).to_frame()["estimate"].isna()
    by_definition = (cells["measure"] == "cumulative") & (cells["x"] == 0) & (cells["estimate"] == 0)
    return cells[cells["estimate"].notna() & ~by_definition]


def recovered(whole, blanked, total=None, weighted=True):
    """A line for each blank that can be worked out. `total` is the same pair of results without groups.

    Without weights, values are small fractions and coincide by chance, so only what holds at all ages is tried.
    """
    cells = cells_of(whole, blanked)
    found = [*_by_curves(cells, weighted), *_by_summaries(cells), *(_by_gradients(whole, cells) if weighted else ())]
    cells = cells if total is None else pd.concat([cells, cells_of(*total)], ignore_index=True)
    rows = whole.to_frame().reindex(columns=[*NAMES, "estimate", "at_risk"]).fillna({"x": -1, "state": ""})
    is_small_level = rows.groupby(NAMES[:3])["at_risk"].transform("max").between(1, 99)
    short = {tuple(key) for key in rows.loc[rows["estimate"].isna() & is_small_level, LINE].to_numpy()}
    found += _by_elimination(cells, short)
    # A level without a value may be so small that it hardly hides another's. That must not give a small cell away.
    found += [(how, cell) for how, cell in _by_elimination(cells, ()) if cell["small"]] if short else []
    return [f"{how}: {', '.join(map(str, cell[NAMES]))}" for how, cell in found]


def _by_curves(cells, weighted):
    """A value that is another, or a sum or product of two: exactly, or nearly by a rule that holds at all ages."""
    for _, column in cells[cells["measure"] == "cumulative"].groupby(["group", "level"]):
        true = column.pivot(index="x", columns="table", values="estimate")
        seen = column[column["shown"]].pivot(index="x", columns="table", values="estimate").reindex_like(true)
        numbers, true, seen, ages = list(true.columns), true.to_numpy(), seen.to_numpy(), list(true.index)
        guesses = {
            name: [form(values[:, :, None], values[:, None, :]) for values in (true, seen)]
            for name, form in FORMS.items()
        }
        for _, cell in column[~column["shown"]].iterrows():
            at, own, value = ages.index(cell["x"]), numbers.index(cell["table"]), cell["estimate"]
            earlier, later = seen[:at, own], seen[at:, own]
            if np.nanmax([0, *earlier]) + EXACT > np.nanmin([100, *later]):
                yield "between equal neighbours", cell
            if not 0 < value < 100:
                continue
            if weighted and (np.abs([*seen[at], *seen[max(at - 1, 0) : at + 2, own]] - np.array(value)) < EXACT).any():
                yield "equal to a neighbour", cell
            for name, (everywhere, guess) in guesses.items():
                miss = np.abs(everywhere - true[:, own, None, None])
                is_rule = (np.isfinite(miss).sum(axis=0) >= 8) & (np.nan_to_num(miss).max(axis=0) < 0.2)
                off = np.abs(guess[at] - value)
                for a, b in np.argwhere((is_rule & (off < 0.1 * value)) | (weighted & (off < EXACT))):
                    yield f"{name} of {numbers[a]} and {numbers[b]}", cell


def _by_summaries(cells):
    """The two means give the end of a curve, and the means of parts give that of their sum."""
    for _, column in cells[~cells["table"].isin([29, 30, 45])].groupby(["group", "level"]):
        curves = column[column["measure"] == "cumulative"]
        ends = curves.loc[curves.groupby("table")["x"].idxmax()].set_index("table", drop=False)
        means = column[column["measure"] == "conditional_mean"].set_index("table", drop=False)
        for number in means.index[means["shown"]].intersection(ends.index[~ends["shown"]]):
            yield "its mean", ends.loc[number]
        moments = (means["estimate"] * ends["estimate"]).dropna().to_dict()
        shown = means["shown"].to_dict()
        for trio in permutations(moments, 3):
            hidden = [number for number in trio if not shown[number]]
            if len(hidden) == 1 and abs(moments[trio[0]] + moments[trio[1]] - moments[trio[2]]) < EXACT:
                yield "the means of a sum", means.loc[hidden[0]]


def _by_gradients(whole, cells):
    """Whatever its form, an identity makes the cells' derivatives by the weights linearly dependent."""
    slopes = {}
    for table in whole:
        for (group, level), influence in table.influences().items() if table.number not in (29, 45) else ():
            for label, slope in zip(influence.index, influence.totals.mean(axis=0).T, strict=True):
                slopes[table.number, group, level or "", label] = slope
    cells = cells[(cells["measure"] == "cumulative") | (cells["table"] == 30)]
    for _, column in cells.groupby(["group", "level"]):
        keys = zip(column["table"], column["group"], column["level"], column["state"], column["x"], strict=True)
        matrix = np.array([slopes[table, group, level, state or x] for table, group, level, state, x in keys])
        for (_, cell), slope in zip(column[~column["shown"]].iterrows(), matrix[~column["shown"]], strict=True):
            near = matrix[column["shown"] & column["x"].isin([cell["x"], -1] if cell["x"] >= 0 else [-1, 0, 1])].T
            rest = slope - near @ np.linalg.lstsq(near, slope, rcond=1e-9)[0]
            if np.linalg.norm(rest) < 1e-6 * np.linalg.norm(slope) > 1e-14:
                yield "the derivatives", cell


def _by_elimination(cells, short):
    """Every sum among family types and among curves, and every total of groups, solved together.

    In the cells that are `short`, a small level has no value, so the others do not add up to the total.
    """
    equations = []
    for _, table in cells[cells["state"] != ""].groupby(["table", "group", "level"]):
        kinds = table[table["measure"] != "share_total"]
        for _, age in kinds.groupby("x"):
            assert abs(age["estimate"].sum() - 100) < EXACT
            equations.append(dict.fromkeys(age.index, 1))
        for _, state in kinds.groupby("state"):
            if (state["x"] < 0).any() and len(state) > 1:
                equations.append(dict(zip(state.index, np.where(state["x"] < 0, 1 - len(state), 1), strict=True)))
        shares = kinds.query("x < 0 and estimate > 0")["estimate"].to_dict()
        for row, total in table.query("measure == 'share_total'")["estimate"].items():
            subsets = (some for size in range(1, 6) for some in combinations(shares, size))
            if parts := next((some for some in subsets if abs(sum(map(shares.get, some)) - total) < EXACT), None):
                equations.append({row: -1, **dict.fromkeys(parts, 1)})
    for _, column in cells[cells["measure"] == "cumulative"].groupby(["group", "level"]):
        true, rows = (column.reset_index().pivot(index="x", columns="table", values=v) for v in ("estimate", "index"))
        true, rows = true.to_numpy(), rows.to_numpy()
        miss = np.abs(true[:, :, None, None] + true[:, None, :, None] - true[:, None, None, :])
        varies = np.nan_to_num(true).max(axis=0) > 0
        holds = (np.nan_to_num(miss).max(axis=0) < EXACT) & (np.isfinite(miss).sum(axis=0) >= 8)
        for trio in np.argwhere(holds & varies[:, None, None] & varies[:, None]):
            complete = rows[:, trio][np.isfinite(rows[:, trio]).all(axis=1)].astype(int)
            equations += [dict(zip(at, (1, 1, -1), strict=True)) for at in complete if at[2] not in at[:2]]
    percents = cells[(cells["state"] != "") | (cells["measure"] == "cumulative")]
    for key, same in percents.groupby(LINE) if cells["level"].any() else ():
        if len(same) > 2 and (same["level"] == "").any() and key not in short:  # as if their sizes were known
            equations.append(dict(zip(same.index, np.where(same["level"] == "", -1, 1), strict=True)))
    hidden = percents.index[~percents["shown"]]
    blanks = set(hidden)
    system = pd.DataFrame([one for one in equations if not blanks.isdisjoint(one)]).reindex(columns=hidden).fillna(0)
    free = np.abs(null_space(system.to_numpy(float))).max(axis=1, initial=0) > 1e-8 if len(system) else True
    return [("elimination", cells.loc[row]) for row in hidden[~np.broadcast_to(free, len(hidden))]]
