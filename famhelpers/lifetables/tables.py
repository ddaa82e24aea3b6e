"""The results of `family_tables`: one table, and the set."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import pandas as pd

from famhelpers import __version__
from famhelpers.caveats import HEADLINES, Caveat, by_importance
from famhelpers.caveats.flags import as_ranges, emptied
from famhelpers.errors import InputError, MissingHistoryError
from famhelpers.estimates import Linearised
from famhelpers.estimates.small_cells import TOO_FEW_FOR_A_VALUE
from famhelpers.lifetables import blanking
from famhelpers.lifetables.curves import QUANTILES
from famhelpers.lifetables.declarations import Distribution, Table
from famhelpers.lifetables.estimator import ESTIMATES
from famhelpers.lifetables.influence import Influence, linearised
from famhelpers.lifetables.related import paper_number, stored_cells
from famhelpers.months import Mask
from famhelpers.results import MARK, Column, Result
from famhelpers.wording import counted, listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from famhelpers.lifetables.caveats import Estimated
    from famhelpers.survey import Survey

COLUMNS = ["table", "group", "measure", "x", *ESTIMATES, "at_risk", "state", "unit", "source"]
Influences = dict[tuple[str, str | None], Influence]
#: Computes a table's columns anew, and gives them by group and level with their survey.
Recompute = Callable[..., tuple["Survey", dict[tuple[str, str | None], "Estimated"]]]
#: Gives the cells against which some tables are blanked.
Related = Callable[[Sequence[Table | Distribution]], pd.DataFrame]
# A quantile in whole years has no standard error, so the interpolated one is compared.
COMPARED = {"mean": "conditional_mean", **{name: f"{name}_interpolated" for name in QUANTILES}}
_PERCENT = ("cumulative", "share", "share_total", "share_at_age")
_SUMMARY_ROWS = {
    "conditional_mean": "Mean at the event",
    "first_decile": "First decile",
    "first_quartile": "First quartile",
    "median": "Median",
    "third_quartile": "Third quartile",
    "truncated_mean": "Truncated mean",
}
# The rows that the paper prints, by unit, first x and last x.
_PRINTED_X = {
    ("adults", 15, 40): [16, 18, 20, 22, 24, 25, 26, 28, 30, 35, 40],
    ("adults", 15, 45): [16, 18, 20, 22, 24, 25, 26, 28, 30, 35, 40, 45],
    ("adults", 15, 50): [16, 18, 20, 22, 24, 25, 26, 28, 30, 35, 40, 45, 50],
    ("unions", 0, 15): [0, 1, 2, 3, 4, 5, 7, 10, 15],
    ("children", 0, 15): [0, 1, 2, 3, 4, 6, 9, 12, 15],
    ("children", 0, 10): [0, 1, 2, 3, 4, 6, 8, 10],
}


@dataclass(frozen=True, eq=False, repr=False)
class FamilyTable(Result):
    """One table, with a column for each sex or level.

    Attributes:
        declaration: Who is at risk, from when, and so on.
        rows: Its rows of tables.csv.
        source: The survey and the window.
        notes: Sentences on what the source lacks and where a curve stops.
        caveats: Why some values may be further off than their intervals show. `rows` names them cell by cell.
    """

    declaration: Table | Distribution
    rows: pd.DataFrame
    source: str
    notes: tuple[str, ...]
    level: float | None
    caveats: tuple[Caveat, ...] = ()
    # The unweighted cases and others behind each row, and the way back to the survey.
    _people: np.ndarray | None = None
    _influences: Recompute | None = None
    _related: Related | None = None

    _main = ("cumulative", "share", "share_total")
    _unstored = ("_influences", "_related")
    __iter__ = None

    @classmethod
    def of(
        cls,
        declaration: Table | Distribution,
        blocks: Sequence[pd.DataFrame | Mapping[str, Any]],
        source: str,
        by: str | None,
        notes: list[str],
        min_at_risk: int,
        level: float | None,
        caveats: tuple[Caveat, ...] = (),
        influences: Recompute | None = None,
        related: Related | None = None,
    ) -> "FamilyTable":
        """A table from the rows of each of its columns."""

        def stacked(name: str, absent: object = np.nan, dtype: type = float) -> np.ndarray:
            values: Iterator[np.ndarray] = (np.asarray(block.get(name, absent), dtype=dtype) for block in blocks)
            return np.concatenate([np.broadcast_to(one, size) for one, size in zip(values, sizes, strict=True)])

        sizes = [len(block["measure"]) for block in blocks]
        measure = stacked("measure", dtype=object)
        columns = {
            "table": declaration.number,
            "group": stacked("group", dtype=object),
            "measure": measure,
            **{name: stacked(name) for name in ("x", *ESTIMATES, "at_risk")},
            "state": pd.Series(stacked("state", dtype=object), dtype=object),
            "unit": np.where(np.isin(measure, _PERCENT), "percent", "years").astype(object),
            "source": source,
            **({"by": by, "level": stacked("level", dtype=object)} if by else {}),
            "version": __version__,
            "caveats": stacked("caveats", "", object),
            "bias": stacked("bias"),
        }
        if np.isnan(stacked("estimate")[np.isin(measure, ["cumulative", "share"])]).any():
            notes = [*notes, f"A dash: fewer than {min_at_risk} were observed in some month that the value needs."]
        people = np.column_stack([stacked("cases"), stacked("others")])
        rows = pd.DataFrame(columns)
        return cls(declaration, rows, source, tuple(notes), level, caveats, people, influences, related)

    def __getitem__(self, level: str) -> "FamilyTable":
        """The columns of one level of `by`."""
        rows = self.rows
        if "level" not in rows:
            raise InputError(f"Table {self.number} is not split, and so has no level {level!r}. Give `by`.")
        if not (own := (rows["level"] == str(level)).to_numpy()).any():
            choices = listed(map(repr, rows["level"].unique()), "or")
            raise InputError(f"Table {self.number} has no level {level!r}. Choose from {choices}.")
        rows = rows[own].reset_index(drop=True)
        named, people = set(";".join(rows["caveats"]).split(";")), None if self._people is None else self._people[own]
        caveats = tuple(replace(caveat, where="some cells") for caveat in self.caveats if caveat.name in named)
        return replace(self, rows=rows, caveats=caveats, _people=people)

    def influences(self) -> Influences:
        """For each group and level, the estimates with every cluster's influence on them, computed anew."""
        if self._influences is None:
            raise InputError(f"Table {self.number} was stored without its survey. Compute it with family_tables.")
        survey, columns = self._influences(self)
        return {_key(rows): Influence.of(survey, columns[_key(rows)], rows) for rows in self.columns().values()}

    def _with_people(self) -> pd.DataFrame:
        """The rows, with the number of respondents behind each one's column."""
        if self._influences is None:
            raise InputError(f"Table {self.number} was stored without its survey. Compute it with family_tables.")
        found, rows = self._influences(self, draws=False)[1], self.rows
        for own in self.columns().values():
            rows.loc[own.index, "people"] = len(np.unique(found[_key(own)].followed.episodes.person))
        return rows.astype({"people": int})

    def _long(self) -> pd.DataFrame:
        return self.rows.drop(columns="version")

    def _headed(self, measure: str | None = None) -> dict[str, Column]:
        columns = super()._headed(COMPARED.get(measure or "", measure))
        named = {"measure": measure} if measure in COMPARED else {}
        return {heading: Column(rows.assign(**named), self) for heading, (rows, _) in columns.items()}

    def _linearised(self, columns: list[pd.DataFrame]) -> list[Linearised] | None:
        if self._influences is None:
            return None
        survey, found = self._influences(self)
        first = {_key(rows): rows.index[0] for rows in self.columns().values()}
        return [linearised(survey, found[_key(rows)], rows.index - first[_key(rows)], rows) for rows in columns]

    def _closes_at(self, measure: str | None) -> float | None:
        return self.rows["x"].max() if str(measure).endswith("mean") else None

    @property
    def _axis(self) -> str:  # type: ignore[override]
        return self.declaration.axis if isinstance(self.declaration, Table) else "Family type"

    def blanked(self, fewest: int = 10, *, only_small: bool = False) -> "FamilyTable":
        """This table without the cells that rest on fewer than `fewest` people.

        A cell is blanked if fewer were at risk, or if some but fewer had the outcome or lacked it. So are the cells
        from which it, or a blank of another table or group of this survey and window, could be worked out. Numbers
        at risk are rounded down to a multiple of `fewest`. `only_small` blanks the small cells and does no more,
        which suits public data, where such a value is unreliable but no secret.
        """
        return _blanked([self], fewest, only_small)[self.number]

    def _counted_rows(self) -> pd.DataFrame:
        cases, others = (np.nan, np.nan) if self._people is None else self._people.T
        return self.rows.assign(cases=cases, others=others)

    def _without(self, blank: Mask, fewest: int, secret: bool = False) -> "FamilyTable":
        rows, notes = self.rows, self.notes
        if rows["estimate"][blank].notna().any():
            others = ", and those that would reveal them," if secret else ""
            notes += (f"Values on fewer than {fewest} people{others} are withheld.",)
        rows, caveats = emptied(rows, blank, self.caveats)
        if secret:  # exact numbers at risk add up between tables, and fall from year to year by the cases
            rows["at_risk"] = (rows["at_risk"] // fewest * fewest).replace(0, np.nan)
        people = None if self._people is None else np.where(blank[:, None], np.nan, self._people)
        return replace(self, rows=rows, notes=tuple(dict.fromkeys(notes)), caveats=caveats, _people=people)

    @property
    def number(self) -> int:
        return self.declaration.number

    @property
    def title(self) -> str:
        return f"Table {self.number}. {self.declaration.title}"

    @property
    def caption(self) -> str:
        what = "Cumulative percent" if isinstance(self.declaration, Table) else "Percent"
        bounds = f" ({100 * self.level:g}% interval)" if self.level else ""
        bounds += f"; {MARK} has a caveat" if self.caveats else ""
        return " ".join([f"{self.title}. {what}{bounds}. Source: {self.source}.", *self.notes])

    def to_frame(self) -> pd.DataFrame:
        return self.rows

    def columns(self) -> dict[str, pd.DataFrame]:
        """The rows of each column of the printed table, under its heading."""
        rows = self.rows
        return {str(name): part for name, part in rows.groupby(_headings(rows), sort=False)}

    def curves(self) -> pd.DataFrame:
        """The cumulative percents by exact years, a column for each sex or level."""
        if not isinstance(self.declaration, Table):
            raise InputError(f"Table {self.number} is a distribution, not a curve. Use .layout() or .to_frame().")
        curves = {name: _curve(part)["estimate"] for name, part in self.columns().items()}
        return pd.DataFrame(curves).rename_axis(self.declaration.axis)

    def layout(self, value: str = "estimate") -> pd.DataFrame:
        """The estimates (or se, lower, upper, at_risk, caveats, bias) in the paper's rows and columns."""
        return self.layouts([value])[value]

    def layouts(self, values: Sequence[str]) -> dict[str, pd.DataFrame]:
        """The `layout` of several values at once."""
        rows = self.rows
        measure, x, state = (rows[name].to_numpy() for name in ("measure", "x", "state"))
        if isinstance(self.declaration, Distribution):
            heading, labels = (
                "Family type",
                [None if name == "share_at_age" else label for name, label in zip(measure, state, strict=True)],
            )
        else:
            heading, years = self.declaration.axis, x[measure == "cumulative"].astype(int)
            printed = set(_PRINTED_X.get((self.declaration.unit, years[0], years[-1]), years))
            if self.declaration.clock == "age_15" and (rows["estimate"].to_numpy()[x == 15] >= 1).any():
                printed.add(15)
            labels = [
                int(at) if at in printed else _SUMMARY_ROWS.get(name) for name, at in zip(measure, x, strict=True)
            ]
        found = dict.fromkeys(label for label in labels if label is not None)
        summaries = [label for label in _SUMMARY_ROWS.values() if label in found]
        index = [label for label in found if label not in summaries] + summaries
        column, names = pd.factorize(_headings(rows))
        position = np.full((len(index), len(names)), -1)
        for row, label in enumerate(labels):
            if label is not None:
                position[index.index(label), column[row]] = row
        axes = pd.Index(index), pd.Index(names, name=heading)
        cells = {value: np.append(rows[value].to_numpy(), np.nan)[position] for value in values}
        return {value: pd.DataFrame(array, *axes, dtype=array.dtype) for value, array in cells.items()}

    def _shown(self) -> pd.DataFrame:
        estimate, lower, upper, caveats = self.layouts(["estimate", "lower", "upper", "caveats"]).values()
        shown = np.array(estimate, dtype=object)
        arrays = [table.to_numpy() for table in (estimate, lower, upper, caveats)]
        for row, column in np.argwhere(estimate.notna()):
            label, (value, low, high, names) = estimate.index[row], (array[row, column] for array in arrays)
            whole = label in _SUMMARY_ROWS.values() and "ean" not in str(label)
            bounds = "" if whole or np.isnan(low) or low == high else f" ({low:.1f}–{high:.1f})"
            shown[row, column] = f"{value:.{0 if whole else 1}f}{bounds}{MARK if names else ''}"
        return pd.DataFrame(shown, estimate.index, estimate.columns, dtype=object)

    def plot(self, ax: "Axes | None" = None, column: str | None = None) -> "Axes":
        """The curves with their bands, or a distribution by age. `column` picks a heading of the table."""
        from famhelpers.plots.lifetables import plot_table

        return plot_table(self, ax, column)


def _key(rows: pd.DataFrame) -> tuple[str, str | None]:
    first = rows.iloc[0]
    return first["group"], None if pd.isna(first.get("level")) else first["level"]


def _blanked(tables: Iterable[FamilyTable], fewest: int, only_small: bool) -> dict[int, FamilyTable]:
    if only_small:
        return {one.number: one._without(blanking.small_cells(one._counted_rows(), fewest), fewest) for one in tables}
    together: dict[tuple[Related | None, str], list[FamilyTable]] = {}
    for table in tables:
        together.setdefault((table._related, table.declaration.unit), []).append(table)
    blanked = {}
    for (related, _), own in together.items():
        if related is None:
            cells = stored_cells((table.declaration, table._counted_rows()) for table in own)
        else:
            cells = related([table.declaration for table in own])
        cells = cells.assign(blank=blanking.withheld(cells, fewest), beside=blanking.beside_too_few(cells, fewest))
        columns = dict(iter(cells[cells["asked"]].groupby(["table", "group", "level"])[["blank", "beside"]]))
        for table in own:
            number, keys = paper_number(table.declaration), map(_key, table.columns().values())
            blank, beside = np.concatenate([columns[number, group, level or ""] for group, level in keys]).T
            table = replace(table, notes=(*table.notes, TOO_FEW_FOR_A_VALUE)) if beside.any() else table
            blanked[table.number] = table._without(blank, fewest, secret=True)
    return blanked


def _headings(rows: pd.DataFrame) -> np.ndarray:
    groups = [group.capitalize() for group in rows["group"].tolist()]
    if "level" not in rows:
        return np.array(groups, dtype=object)
    levels = rows["level"].to_numpy(object)
    return np.array(groups, dtype=object) + ", " + levels if len(set(groups)) > 1 else levels


def _curve(rows: pd.DataFrame) -> pd.DataFrame:
    curve = rows[rows["measure"] == "cumulative"]
    return curve.set_index(curve["x"].astype(int))


@dataclass(frozen=True, eq=False, repr=False)
class FamilyTables(Result):
    """The tables that a survey can give: `tables[7]` is Table 7, and iterating gives each in turn.

    Where they are split, `tables["high"]` gives them all for one level.

    Attributes:
        left_out: For each table that the survey cannot give, the sentence that says why. One that merely has no
            value is neither counted nor written, but asking for it by number gives its dashes.
        source: The survey and the window.
        caveats: One of each name, in the words of the table that suffers most, with the tables that it touches.
    """

    _tables: Mapping[int, FamilyTable]
    _left_out: Mapping[int, str]
    source: str
    caveats: tuple[Caveat, ...] = ()

    @classmethod
    def of(cls, tables: Mapping[int, FamilyTable], left_out: Mapping[int, str], source: str) -> "FamilyTables":
        """The set of these tables, with their caveats gathered."""
        caveats = []
        for name in HEADLINES:
            found = [(number, one) for number, table in tables.items() for one in table.caveats if one.name == name]
            if found:
                where = f"in Table{'s' if len(found) > 1 else ''} {as_ranges([number for number, _ in found])}"
                caveats.append(replace(by_importance(one for _, one in found)[0], where=where))
        return cls(tables, left_out, source, tuple(caveats))

    def blanked(self, fewest: int = 10, *, only_small: bool = False) -> "FamilyTables":
        """Each table as `FamilyTable.blanked` gives it."""
        blanked = _blanked(self._tables.values(), fewest, only_small)
        return self.of({number: blanked[number] for number in self._tables}, self._left_out, self.source)

    @property
    def left_out(self) -> Mapping[int, str]:
        return MappingProxyType(self._left_out)

    @overload
    def __getitem__(self, number: int) -> FamilyTable: ...

    @overload
    def __getitem__(self, number: str) -> "FamilyTables": ...

    def __getitem__(self, number: int | str) -> "FamilyTable | FamilyTables":
        if isinstance(number, str):
            held = {key: one for key, one in self._tables.items() if number in one.rows.get("level", pd.Series()).array}
            if not held:
                raise InputError(f"No table has a level {number!r}. Give a table's number, or a level of `by`.")
            return self.of({key: table[number] for key, table in held.items()}, self._left_out, self.source)
        if number in self._left_out and number not in self._tables:
            raise MissingHistoryError(f"Table {number} is left out. {self._left_out[number]}")
        if number not in self._tables:
            raise InputError(f"Table {number!r} was not asked for. Add it to `tables`.")
        return self._tables[number]

    def __contains__(self, number: object) -> bool:
        return number in self._tables and number not in self._left_out

    def __iter__(self) -> Iterator[FamilyTable]:
        return (table for number, table in self._tables.items() if number not in self._left_out)

    def __len__(self) -> int:
        return len(self._tables.keys() - self._left_out.keys())

    @property
    def caption(self) -> str:
        return f"{counted(len(self), 'family life table')}. Source: {self.source}."

    def to_frame(self) -> pd.DataFrame:
        """The long table that tables.csv holds."""
        if not len(self):
            return pd.DataFrame(columns=[*COLUMNS, "version", "caveats", "bias"])
        return pd.concat([table.rows for table in self], ignore_index=True)

    def _long(self) -> pd.DataFrame:
        return self.to_frame().drop(columns="version")

    def omissions(self, numbers: "list[int] | range | None" = None) -> list[str]:
        """One sentence per reason for which tables (of these numbers) are left out."""
        by_reason: dict[str, list[int]] = {}
        for number, reason in self._left_out.items():
            if numbers is None or number in numbers:
                by_reason.setdefault(reason, []).append(number)
        return [
            f"{'Tables' if len(left) > 1 else 'Table'} {as_ranges(left)} {'are' if len(left) > 1 else 'is'} "
            f"left out. {reason}"
            for reason, left in by_reason.items()
        ]

    def to_excel(self, path: str | Path) -> None:
        """Write a workbook with one sheet per table, laid out like the paper's."""
        from famhelpers.spreadsheets import write_workbook

        write_workbook(self, Path(path))

    def _shown(self) -> pd.DataFrame:
        titles = {table.number: table.declaration.title for table in self}
        titles |= {number: f"Left out. {reason}" for number, reason in self._left_out.items()}
        return pd.Series(titles, name="Shows").sort_index().rename_axis("Table").to_frame()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Where every curve ends, with its interval: the whole set at a glance."""
        from famhelpers.plots.lifetables import plot_overview

        return plot_overview(self, ax)
