"""What ties the cells of the 45 tables together, and so would let a reader work out one from the others.

The functions take the cells that `blanking` describes, and name each by its position among them.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise, permutations
from typing import Any

import numpy as np
import pandas as pd

from famhelpers.estimates.small_cells import Sum
from famhelpers.lifetables import states
from famhelpers.lifetables.catalogue import CATALOGUE
from famhelpers.lifetables.declarations import Distribution

_MARRIED, _COHABITING = states.BIRTH_STATES[2:]
(_LONE,) = states.BIRTH_TOTALS

#: At each age or duration, the first table is the sum of the others. A name is a share of Table 30, which the tables
#: of children mix or multiply by; for what follows from what, such a product acts as a sum.
SUMS: list[tuple[int, tuple[int | str, ...]]] = [
    (6, (4, 5)),
    (8, (14, 16)),
    (23, (21, 22)),
    (26, (24, 25)),
    (31, (33, _LONE)),
    (32, (35, _LONE, _COHABITING)),
    (33, (34, 35, _MARRIED)),
    (39, (37, 38, _COHABITING)),
    (42, (40, 41)),
]
#: Two competing events: each by itself, each with the other competing, and either. All rest on the same two hazards.
COMPETING = [((2, 3), (4, 5), 6), ((19, 20), (21, 22), 23)]
#: In a year without an event, a curve or its complement is the sum of these family types.
STOCKS = {
    6: (29, states.ADULT_STATES[3:]),
    7: (29, states.ADULT_STATES[5:7]),
    8: (29, states.ADULT_STATES[2::2]),
    31: (45, states.CHILD_STATES[3:5]),
}
#: Without weights, the denominators of these tables count the births of this kind.
DENOMINATORS = {_LONE: (33, 36, 37), _MARRIED: (35, 39), _COHABITING: (34, 38, 40, 41, 42)}
_WHOLES = (6, 8, 23, 42)


class Identities:
    """The `sums` among some cells, and the pairs in which the second cell `reveals` the first by itself."""

    def __init__(self, cells: pd.DataFrame) -> None:
        self._value, self._cases, self._at_risk = (
            cells[name].to_numpy(float) for name in ("estimate", "cases", "at_risk")
        )
        self.sums: list[Sum] = []
        self.reveals: list[tuple[int, int]] = []
        columns: dict[tuple[str, str, str], dict[Any, int]] = defaultdict(dict)
        levels: dict[tuple[str, str, Any], list[int]] = defaultdict(list)
        named = cells.assign(x=cells["x"].fillna(-1).astype(int), state=cells["state"].fillna(""))
        labels = named[["group", "part", "whole", "table", "measure", "x", "state"]].to_numpy().tolist()
        for row in np.flatnonzero(np.isfinite(self._value)).tolist():
            group, part, whole, table, measure, x, state = labels[row]
            key = (table, x) if measure == "cumulative" else (table, x, state or measure)
            columns[group, part, whole][key] = row
            if part and (state or measure == "cumulative"):
                levels[group, whole, key].append(row)
        for name, column in columns.items():
            self._curves(name, column)
            self._distributions(column)
            self.reveals += self._summaries(column)
        totals = {name[:2]: column for name, column in columns.items()}
        for (group, whole, key), rows in levels.items():
            if (
                len(rows) > 1
            ):  # the total is an average of its groups, and is taken as known unless it is among the cells
                self.sums.append(Sum([*rows], totals.get((group, whole), {}).get(key)))

    def _curves(self, name: Hashable, column: dict[Any, int]) -> None:
        by_x: dict[int, dict[int, int]] = defaultdict(dict)
        for key, row in column.items():
            if len(key) == 2:
                by_x[key[1]][key[0]] = row
        for x, at in by_x.items():
            for whole, parts in SUMS:
                if whole in at or any(part in at for part in parts):
                    # At the origin the curves that are mixed are zero, whatever their shares.
                    terms = [part for part in parts if x or whole in (31, 32) or isinstance(part, int)]
                    found: list[Hashable] = [
                        at.get(term, (name, term, x))
                        if isinstance(term, int)
                        else column.get((30, -1, term), (name, term))
                        for term in (*terms, whole)
                    ]
                    self.sums.append(Sum(found[:-1], found[-1]))
            for alone, competing, either in COMPETING:
                pairs = [*zip(alone, competing, strict=True), *zip(competing, alone, strict=True)]
                pairs += [(either, one) for one in alone]
                self.reveals += [(at[a], at[b]) for a, b in pairs if a in at and b in at and self._value[at[b]] > 0]
            for (_, one), (number, other) in permutations(at.items(), 2):
                if self._same_people(one, other, exactly=number in _WHOLES):
                    self.reveals.append((one, other))
            for number, row in at.items():
                if (x or self._value[row]) and (number, x + 1) in column:
                    self._if_flat(row, column[number, x + 1])
                table, kinds = STOCKS.get(number, (0, ()))
                stock = [column[table, x, kind] for kind in kinds if (table, x, kind) in column]
                value, held = self._value[row], self._value[stock].sum()
                if stock and 0 < value < 100 and abs((value if table == 29 else 100 - value) - held) < 1e-9:
                    self.sums.append(Sum([*stock], row) if table == 29 else Sum([*stock, row]))

    def _same_people(self, one: int, other: int, exactly: bool) -> bool:
        """Curves part only as lives go on: at first, every lone parent had her first child out of a union.

        With the same cases but not quite the same people at risk, one still tells the other to a person or two.
        """
        cases, value = self._cases[one], self._value[one]
        within = 1e-9 if exactly else 2 * value / max(cases, 2)
        return bool(cases == self._cases[other] and value > 0 and abs(value - self._value[other]) < within)

    def _if_flat(self, one: int, other: int) -> None:
        if abs(self._value[one] - self._value[other]) < 1e-9:
            # A later zero shows that an earlier value was zero too, but not the other way round.
            self.reveals += [(one, other), (other, one)] if self._value[one] else [(one, other)]

    def _distributions(self, column: dict[Any, int]) -> None:
        grids: dict[int, dict[str, dict[int, int]]] = defaultdict(lambda: defaultdict(dict))
        for key, row in column.items():
            if len(key) == 3 and isinstance(CATALOGUE.get(key[0]), Distribution):
                grids[key[0]][key[2]][key[1]] = row
        for number, grid in grids.items():
            table: Any = CATALOGUE[number]
            kinds = {name: by_x for name, by_x in grid.items() if name not in table.totals}
            for x in sorted({x for by_x in kinds.values() for x in by_x}):
                # In a table that was blanked before, a cell may be missing. It is named after another of its row.
                self.sums.append(Sum([by_x.get(x, (min(by_x.values()), x)) for by_x in kinds.values()]))
            for by_x in kinds.values():
                ages = [row for x, row in by_x.items() if x >= 0]
                if ages and -1 in by_x:
                    self.sums.append(Sum([*ages], by_x[-1], len(ages)))
                for one, other in pairwise(ages):
                    self._if_flat(one, other)
            for name, members in table.totals.items():
                shares = [grid[table.states[member]].get(-1) for member in members]
                if name in grid and None not in shares:
                    self.sums.append(Sum([*shares], grid[name][-1]))
        for name, numbers in DENOMINATORS.items() if 30 in grids else ():
            share = grids[30][name].get(-1)
            if share is not None and abs(self._value[share] * self._at_risk[share] - 100 * self._cases[share]) < 1e-6:
                self.reveals += [(share, row) for key, row in column.items() if key[0] in numbers and key[1]]

    def _summaries(self, column: dict[Any, int]) -> Iterator[tuple[int, int]]:
        """A mean goes with the end of its curve, and a quantile with the year in which it lies."""
        years: dict[int, list[int]] = defaultdict(list)
        for table, x, *_ in (key for key in column if len(key) == 2):
            years[table].append(x)
        for key, row in column.items():
            if len(key) == 3 and (own := years.get(key[0])):
                year = own[-1] if key[2].endswith("mean") else max(int(np.ceil(self._value[row] - 1e-9)), own[0])
                if (key[0], year) in column:
                    yield column[key[0], year], row
