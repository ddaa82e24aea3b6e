"""Which cells to withhold where a data provider forbids results on few people.

The functions take long rows with three unweighted counts beside them: the `cases` who had the outcome, the `others`
who lacked it, and those `at_risk`. A cell is named by its position.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from famhelpers.errors import InputError
from famhelpers.months import Floats, Mask

#: The fewest people for whom a value is estimated at all, unless the caller says otherwise.
MIN_AT_RISK = 15
TOO_FEW_FOR_A_VALUE = (
    "Where a group, or the rest of the survey, has too few people for a value, the next smallest is withheld too. "
    "Merge small groups to keep more."
)


class Sum(NamedTuple):
    """The parts add up to `times` the whole, or to a known number if there is no whole.

    A term that is not a position stands for a value that nobody is shown.
    """

    parts: list[Hashable]
    whole: Hashable | None = None
    times: int = 1


def small_cells(cells: pd.DataFrame, fewest: int) -> Mask:
    """The cells in which some, but fewer than `fewest`, were at risk, had the outcome or lacked it."""
    if isinstance(fewest, bool) or not isinstance(fewest, int | np.integer) or fewest < 2:
        raise InputError(
            f"The fewest people behind a cell is {fewest!r}; give a whole number of 2 or more, such as 10."
        )
    counts = np.column_stack([_counts(cells), cells["at_risk"].to_numpy(float)])
    return np.asarray(((counts > 0) & (counts < fewest)).any(axis=1))


def with_a_few_more(cells: pd.DataFrame, partners: Mask, labels: list[str]) -> pd.DataFrame:
    """The counts once the `partners` stand for a few further people too. One may be a case, where any group has one."""
    counts = cells[["cases", "others"]]
    somewhere = counts.groupby([cells[name] for name in labels], dropna=False).transform("max") > 0
    return cells.assign(**counts.mask(somewhere & (counts == 0) & partners[:, None], 1))


def _counts(cells: pd.DataFrame) -> np.ndarray:
    """Cases and others. They are those of one completion of the dates, and another may add a person or two."""
    counts = cells[["cases", "others"]].to_numpy(float)
    share = cells["estimate"].to_numpy(float)[:, None] * [0.01, -0.01] + [0, 1]
    implied = np.ceil(share * np.nan_to_num(cells["at_risk"].to_numpy(float), posinf=0)[:, None] - 1e-9)
    return np.where((counts == 0) & (implied > 0), implied, counts)


class Cover:
    """Blanks the cheapest cell that breaks each way to a blank, until none is left.

    In each pair of `reveals` the second cell gives away the first. A cell of infinite `price` is never blanked.
    """

    def __init__(
        self,
        cells: pd.DataFrame,
        blank: Mask,
        fewest: int,
        sums: list[Sum],
        reveals: Iterable[tuple[int, int]] = (),
        price: Floats | None = None,
    ) -> None:
        value = cells["estimate"].to_numpy(float)
        self.sums, self.counts, self.fewest = sums, _counts(cells), fewest
        # A value of 100 may be so by definition, which a reader knows, and so is the last choice.
        self.price = (1.0 if price is None else price) + np.where(np.abs(value - 100) < 1e-9, 100.0, 0.0)
        free = np.isfinite(self.price)
        # An empty cell hides nothing, since no share is negative. Nor is the zero with which a curve starts a secret.
        self.blank, self.spare = blank.copy(), free & (value > 0)
        self.at_origin = (cells["x"].to_numpy() == 0) & (value == 0) & (cells["measure"] == "cumulative").to_numpy()
        self.revealed_by: dict[int, list[int]] = defaultdict(list)
        for hidden, other in reveals:
            if free[other]:
                self.revealed_by[hidden].append(other)
        self.equations = _equations(sums, len(cells))
        self.blank[self._with_what_reveals(np.flatnonzero(blank).tolist())] = True

    def completed(self) -> Mask:
        while self._cover_sums() or self._cover_chains():
            pass
        return self.blank

    def _with_what_reveals(self, rows: list[int]) -> list[int]:
        found = set(rows)
        for row in rows:
            more = [other for other in self.revealed_by.get(row, ()) if not self.blank[other] and other not in found]
            found.update(more)
            rows += more
        return rows

    def _blank_one_of(self, terms: Iterable[Hashable]) -> bool:
        def cost(rows: list[int]) -> tuple[float, float]:
            return self.price[rows].sum() + self._exposing(rows[0]), self.counts[rows[0]].min()

        choices = [row for row in terms if isinstance(row, int) and self.spare[row] and not self.blank[row]]
        if choices:
            self.blank[min((self._with_what_reveals([row]) for row in choices), key=cost)] = True
        return bool(choices)

    def _exposing(self, row: int) -> int:
        """In how many sums this cell would be the only blank, and so call for yet another."""
        by_cell, by_sum = self.equations
        sums = by_cell.indices[by_cell.indptr[row] : by_cell.indptr[row + 1]]
        members = (by_sum.indices[by_sum.indptr[one] : by_sum.indptr[one + 1]] for one in sums)
        return sum(terms.max() < len(self.blank) and not self.blank[terms].any() for terms in members)

    def _cover_sums(self) -> bool:
        """What a sum leaves over must be several cells, which together rest on enough people."""
        changed = False
        for parts, whole, _ in self.sums:
            terms: list[Any] = parts if whole is None else [*parts, whole]
            if not all(isinstance(term, int) for term in terms):
                continue
            while hidden := [row for row in terms if self.blank[row] and not self.at_origin[row]]:
                people = self.counts[hidden].sum(axis=0)
                too_few = whole not in hidden and ((people > 0) & (people < self.fewest)).any()
                if not (len(hidden) == 1 or too_few) or not self._blank_one_of(terms):
                    break
                changed = True
        return changed

    def _cover_chains(self) -> bool:
        """A blank follows from several sums together if no solution of them all can vary in it."""
        from scipy.sparse.linalg import splu  # slow to load, and seldom needed

        by_cell, cells = self.equations[0], len(self.blank)
        unknown = np.flatnonzero(np.append(self.blank & ~self.at_origin, np.ones(by_cell.shape[1] - cells, bool)))
        if not len(unknown) or not len(self.sums):
            return False
        system = by_cell[:, unknown]
        solve = splu(sparse.csc_array(system @ system.T + 1e-9 * sparse.eye_array(len(self.sums)))).solve
        trials = np.random.default_rng(0).normal(size=(len(unknown), 3))
        varies = np.abs(trials - system.T @ solve(system @ trials)).max(axis=1) > 1e-4
        before, changed = self.blank.copy(), False
        for place in np.flatnonzero(~varies & (unknown < cells)):
            used = np.flatnonzero(np.abs(by_cell.T @ solve(system[:, [place]].toarray()[:, 0]))[:cells] > 1e-4)
            if np.array_equal(self.blank[used], before[used]):
                changed |= self._blank_one_of(used.tolist())
        return changed


def _equations(sums: list[Sum], cells: int) -> tuple[sparse.csc_array, sparse.csr_array]:
    """A row for each sum, and a column for each cell and then for each value that nobody is shown."""
    unseen: dict[Hashable, int] = {}

    def entries() -> Iterator[tuple[int, int, int]]:
        for number, (parts, whole, times) in enumerate(sums):
            for term, factor in [*((part, 1) for part in parts), *([] if whole is None else [(whole, -times)])]:
                yield number, term if isinstance(term, int) else cells + unseen.setdefault(term, len(unseen)), factor

    row, column, factor = np.array(list(entries()), dtype=int).reshape(-1, 3).T
    matrix = sparse.csc_array((factor.astype(float), (row, column)), (len(sums), cells + len(unseen)))
    return matrix, matrix.tocsr()
