"""Any result without the estimates that rest on few people."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from famhelpers.caveats import Caveat
from famhelpers.caveats.flags import emptied
from famhelpers.estimates.small_cells import MIN_AT_RISK, TOO_FEW_FOR_A_VALUE, Cover, Sum, small_cells, with_a_few_more
from famhelpers.months import Mask
from famhelpers.results import CELL_LABELS, LONG_COLUMNS, Column, Result, side_by_side

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LABELS = ["group", "method", "level", *CELL_LABELS]


@dataclass(frozen=True, eq=False, repr=False)
class BlankedEstimates(Result):
    """What `blanked` leaves of a result: its long rows, which can be shown, drawn, written and compared."""

    rows: pd.DataFrame
    title: str
    source: str
    fewest: int
    caveats: tuple[Caveat, ...] = ()
    _main: tuple[str, ...] = ()  # type: ignore[misc]
    _of: Result | None = None
    _is_beside_too_few: bool = False
    _only_small: bool = False

    _unstored = ("_of",)

    @property
    def caption(self) -> str:
        remedy = f" {TOO_FEW_FOR_A_VALUE}" if self._is_beside_too_few else ""
        return f"{self.title.rstrip('.')}. Source: {self.source}. {self.note}{remedy}"

    @property
    def note(self) -> str:
        return (
            f"A dash is withheld: it rests on fewer than {self.fewest} people, would reveal a value that does, or has "
            "no count of the people behind it."
        )

    def blanked(self, fewest: int = 10, *, only_small: bool = False) -> Result:
        """Blanked anew, and never less strictly."""
        again = super().blanked if self._of is None else self._of.blanked
        return again(max(fewest, self.fewest), only_small=only_small and self._only_small)

    def to_frame(self) -> pd.DataFrame:
        return self.rows

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from famhelpers.plots.estimates import plot_estimates

        return plot_estimates(_as_published(self), self.title, ax)

    def _title_of(self, measure: str | None) -> str:
        return super()._title_of(measure) if self._of is None else self._of._title_of(measure)

    def _long(self) -> pd.DataFrame:
        return self.rows

    def _headed(self, measure: str | None = None) -> dict[str, Column]:
        """The result's own columns, which know their errors, with the same blanks."""
        if self._of is None:
            return super()._headed(measure)
        found = {}
        for heading, (rows, owner) in self._of._headed(measure).items():
            labels = [name for name in _LABELS if name in rows and name in self.rows]
            shown = _keys(rows, labels).isin(_keys(self.rows[self.rows["estimate"].notna()], labels))
            found[heading] = Column(emptied(rows, ~shown, ())[0], owner)
        return found

    def _shown(self) -> pd.DataFrame:
        return side_by_side(_as_published(self)._headed())


def _as_published(result: BlankedEstimates) -> BlankedEstimates:
    return replace(result, _of=None)


def _keys(rows: pd.DataFrame, labels: list[str]) -> pd.Index:
    named = rows[labels].astype(object)
    return pd.Index([repr(key) for key in named.where(named.notna(), None).to_numpy().tolist()])


def blanked_together(results: Mapping[str, Result], fewest: int, only_small: bool) -> dict[str, BlankedEstimates]:
    """One result, or those of the groups that make up a population, whose total is then taken as known."""
    longs = {name: result.to_long() for name, result in results.items()}
    counts = [np.broadcast_to(result._behind(), (len(longs[name]), 3)) for name, result in results.items()]
    cells = pd.concat(longs, names=["part"]).reset_index("part").reset_index(drop=True)
    cells[["cases", "others", "at_risk"]] = np.vstack(counts).astype(float)
    labels = ["part", *(name for name in _LABELS if name in cells)]
    partners = _beside_too_few(cells, labels[1:], fewest) & (not only_small)
    cells = with_a_few_more(cells, partners, [name for name in labels[1:] if name != "level"])
    blank = small_cells(cells, fewest) | cells["cases"].isna().to_numpy()
    if not only_small:
        given = cells[cells["estimate"].notna() & cells["cases"].notna()]
        lines = [*_lines(given[given["state"].notna()], labels, "state"), *_lines(given, labels, "part")]
        blank = Cover(cells, blank, fewest, [Sum([*line]) for line in lines if len(line) > 1]).completed()
    found = {}
    for name, result in results.items():
        # Counts of events and the like are left out, since they add up too.
        kept = longs[name].loc[:, longs[name].columns.isin([*_LABELS, *LONG_COLUMNS])]
        own = (cells["part"] == name).to_numpy()
        rows, caveats = emptied(kept, (blank | partners)[own], result.caveats)
        main = result._main or tuple(next(iter(result._headed().values())).rows["measure"].unique())
        found[name] = BlankedEstimates(
            rows, result._title, result._source, fewest, caveats, main, result, partners[own].any(), only_small
        )
    return found


def _beside_too_few(cells: pd.DataFrame, labels: list[str], fewest: int) -> Mask:
    """Where a group has too few people for a value, that of the smallest group that has one."""
    line, has_value = _keys(cells, labels), cells["estimate"].notna().to_numpy()
    few = range(1, max(MIN_AT_RISK, fewest) + fewest)
    is_short = line.isin(line[~has_value & cells["at_risk"].isin(few)])
    size = cells.groupby("part")["at_risk"].transform("max")
    chosen = size[is_short & has_value].sort_values(kind="stable")
    return np.asarray(cells.index.isin(chosen.index[~line[chosen.index].duplicated()]))


def _lines(cells: pd.DataFrame, labels: list[str], along: str) -> list[list[int]]:
    """The sets of cells that differ in one label alone."""
    keys = _keys(cells, [name for name in labels if name != along])
    return [rows.tolist() for rows in cells.groupby(keys.to_numpy(), sort=False).groups.values()]
