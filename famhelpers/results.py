"""What every result shares: it cannot be changed, says where it comes from, and shows as a table."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from famhelpers.errors import InputError
from famhelpers.wording import listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from famhelpers.caveats import Caveat
    from famhelpers.estimates import Linearised

#: The columns of `to_long` that every result has. Whatever else names a row comes before them.
LONG_COLUMNS = [
    *("by", "level", "measure", "state", "x"),
    *("estimate", "se", "lower", "upper", "unit", "caveats", "bias", "source"),
]
#: The columns that tell the cells of one column of a result apart, in the order in which they name a cell.
CELL_LABELS = ["table", "from", "to", "cohort", "process", "measure", "x", "origin", "state", "term"]
#: Follows a printed value that has a caveat.
MARK = "†"
#: The scales on which some results are compared, and what the long table has in their place.
LONG_UNITS = {"shares": "percent", "rates": "per year", "moves": "ratio", "log ratios": "ratio"}


def frame_text(frame: pd.DataFrame, caption: str, decimals: int = 1, caveats: "Iterable[Caveat]" = ()) -> str:
    """A table as plain text, the form that nbval compares."""
    return "\n".join([caption, _printed(frame, decimals).to_string(), *map(str, caveats)])


def frame_html(frame: pd.DataFrame, caption: str, decimals: int = 1, caveats: "Iterable[Caveat]" = ()) -> str:
    """A table as HTML in which every label stays text; it scrolls sideways on a narrow screen."""
    printed = _printed(frame, decimals)
    wordy = any(len(cell) > 24 for cell in printed.to_numpy().flat)  # sentences wrap; numbers do not
    narrow = len(printed) > 9 and max(map(len, printed.to_string().splitlines())) <= 54
    title, stop, rest = caption.partition(" Source: ")
    heading = escape(title) + (f"<span>{escape(stop + rest)}</span>" if stop else "")
    with pd.option_context("display.max_colwidth", None):
        table = printed.to_html(border=0, escape=True)
    style = "fh-words" if wordy else "fh-narrow" * narrow
    below = caveats_html(caveats)
    return f'<div class="fh-table {style}"><p class="fh-caption">{heading}</p><div>{table}</div>{below}</div>'


def caveats_html(caveats: "Iterable[Caveat]") -> str:
    """A paragraph for each caveat, which opens with its headline."""
    return "".join(
        f'<p class="fh-caveat" data-caveat="{escape(caveat.name)}">'
        f"<strong>Caveat: {escape(caveat.headline)}.</strong> {escape(caveat.text)}</p>"
        for caveat in caveats
    )


def _printed(frame: pd.DataFrame, decimals: int) -> pd.DataFrame:
    def cell(value: object) -> str:
        if pd.isna(value):
            return "–"
        if isinstance(value, float | np.floating):
            return f"{round(float(value), decimals) + 0.0:,.{decimals}f}"  # adding zero turns -0.0 into 0.0
        if isinstance(value, int | np.integer) and not isinstance(value, bool):
            return f"{value:,}"
        return str(value)

    printed = frame.astype(object).map(cell)
    if frame.index.nlevels == 1 and (name := frame.index.name):
        # Pandas gives the index's name a row of its own; as the columns' name it shares the heading's.
        names = [*frame.columns.names[:-1], str(name)[0].upper() + str(name)[1:].replace("_", " ")]
        printed = printed.rename_axis(index=None).rename_axis(columns=names)
    return printed


class Column(NamedTuple):
    """The long rows of one group and level, and the result that knows their errors."""

    rows: pd.DataFrame
    result: "Result | None" = None


def cell_index(rows: pd.DataFrame) -> pd.Index:
    """What tells these long rows apart, such as an age, a state, or "5, mother_alone"."""
    named = [name for name in CELL_LABELS if name in rows and rows[name].notna().any()]
    # A table's number and its measure name a cell only where nothing else does.
    labels = rows[[name for name in named if name not in ("table", "measure")]]
    if labels.empty or labels.duplicated().any():
        labels = rows[[name for name in named if name != "table" or rows[name].nunique() > 1]]
    if "x" in labels and (labels["x"] % 1 == 0).all():
        labels = labels.astype({"x": int})
    if labels.shape[1] == 1:
        return pd.Index(labels.iloc[:, 0])
    cells = labels.astype(object).itertuples(index=False)
    words = [
        ", ".join(f"{one:g}" if isinstance(one, float) else str(one) for one in cell if pd.notna(one)) for cell in cells
    ]
    return pd.Index(words, name="cell")


def in_long_units(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows of one unit from `_headed`, as the long table gives them: shares as percents, and logarithms undone."""
    if rows.empty or (unit := rows["unit"].iloc[0]) not in LONG_UNITS:
        return rows
    rows, is_gap = rows.assign(unit=LONG_UNITS[unit]), "first" in rows
    values = rows.columns.intersection(["first", "second", "estimate", "lower", "upper"])
    if unit == "shares":
        rows[[*values, "se", "bias"]] *= 100
        rows["unit"] = "points" if is_gap else "percent"
    elif unit == "log ratios":
        rows[values] = np.exp(rows[values])
        rows[["se", "bias"]] = rows[["se", "bias"]].mul(rows["estimate"], axis=0)
        rows["unit"] = np.where((rows["measure"] == "baseline") & (not is_gap), "per year", "ratio")
    return rows


def side_by_side(columns: Mapping[str, Column]) -> pd.DataFrame:
    """Long rows by heading, as a table of estimates with their intervals."""
    shown = {}
    for heading, column in columns.items():
        rows, cells = in_long_units(column.rows), []
        for estimate, lower, upper, unit, names in rows[["estimate", "lower", "upper", "unit", "caveats"]].to_numpy():
            digits = {"percent": 1, "points": 1, "per year": 3}.get(unit, 2)
            interval = "" if np.isnan(lower + upper) else f" ({lower:z.{digits}f} to {upper:z.{digits}f})"
            cells.append(np.nan if np.isnan(estimate) else f"{estimate:z.{digits}f}{interval}{MARK * bool(names)}")
        shown[heading] = pd.Series(cells, cell_index(rows), dtype=object)
    table = pd.concat(shown, axis=1, sort=False).rename_axis(None)
    return table.rename(
        index=lambda cell: cell[:1].upper() + cell[1:].replace("_", " ") if isinstance(cell, str) else cell
    )


class Result(ABC):
    """Base of the frozen dataclasses (`frozen=True, eq=False, repr=False`) that estimators return."""

    _decimals = 1
    #: Why this result may be further from the truth than its intervals show. Subclasses make it a field.
    caveats: "tuple[Caveat, ...]" = ()

    #: The measures that are compared and drawn unless another is named; all of them if empty.
    _main: ClassVar[tuple[str, ...]] = ()
    #: What the cells of a column run over.
    _axis = "Cell"
    #: Fields that lead back to a survey's records, which a stored result must not carry.
    _unstored: ClassVar[tuple[str, ...]] = ()
    #: For one level of `by`, the results of all levels and its own name, since they are blanked together.
    _among: "tuple[Mapping[str, Result], str] | None" = None

    def __getstate__(self) -> dict[str, Any]:
        return {name: one for name, one in vars(self).items() if name != "_among"} | dict.fromkeys(self._unstored)

    def __copy__(self) -> "Result":
        return self._copied(lambda value: value)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Result":
        return self._copied(lambda value: deepcopy(value, memo))

    def _copied(self, copy: Callable[[Any], Any]) -> "Result":
        """Unlike a stored result, a copy still knows its survey."""
        new, shared = object.__new__(type(self)), (*self._unstored, "_among")
        vars(new).update({name: one if name in shared else copy(one) for name, one in vars(self).items()})
        return new

    def to_long(self, measure: str | None = None) -> pd.DataFrame:
        """One row per estimate, in the same columns for every result; all measures, or the one named.

        Whatever names a row (`by`, `level`, `measure`, `state`, `x` and others) is followed by `estimate`, `se`,
        `lower`, `upper`, `unit`, `caveats`, `bias` and `source`. Shares are percents.
        """
        return self._shaped(self._long() if measure is None else self._measured(measure)).reset_index(drop=True)

    def blanked(self, fewest: int = 10, *, only_small: bool = False) -> "Result":
        """The long rows without those on fewer than `fewest` people, or from which these could be worked out.

        An estimate is withheld too if the people behind it were not counted. `only_small` leaves the estimates
        that would merely reveal a blank. A level of `by` has the same blanks as it has among the other levels.
        """
        from famhelpers.estimates.blanked import blanked_together

        results, name = self._among or ({"": self}, "")
        return blanked_together({**results, name: self}, fewest, only_small)[name]

    def plot_panels(self, measure: str | None = None) -> "Figure":
        """A panel for each group or level, with its intervals, and the others in grey for comparison."""
        from famhelpers.plots.panels import plot_panels

        return plot_panels(self, measure)

    def _behind(self) -> ArrayLike:
        """For each long row, unweighted: those with the outcome, those without, and all at risk. NaN if unknown."""
        return np.nan

    def _long(self) -> pd.DataFrame:
        """The rows of `to_long`, with the columns that apply. Without `caveats`, all of them touch every row."""
        raise InputError(f"A {type(self).__name__} holds no estimates.")

    def _measured(self, measure: str | None) -> pd.DataFrame:
        """The rows of `_long` for one measure, or for the main ones."""
        rows = self._long()
        if measure is None:
            return rows[rows["measure"].isin(self._main)] if self._main else rows
        if measure not in (measures := list(rows["measure"].unique())):
            raise InputError(f"No measure is called {measure!r}; choose from {listed(measures, 'or')}.")
        return rows[rows["measure"] == measure]

    def _shaped(self, rows: pd.DataFrame) -> pd.DataFrame:
        names = ";".join(dict.fromkeys(caveat.name for caveat in self.caveats))
        absent = {"by": None, "level": None, "state": None, "caveats": names}
        rows = rows.assign(**{name: value for name, value in absent.items() if name not in rows})
        rows = rows if "source" in rows else rows.assign(source=self._source)
        return rows.reindex(columns=[*rows.columns.difference(LONG_COLUMNS, sort=False), *LONG_COLUMNS]).astype(
            {"x": float}
        )

    def _headed(self, measure: str | None = None) -> dict[str, Column]:
        """The long rows that are compared or drawn, under the heading of each group and level."""
        return {name: Column(rows, self) for name, rows in headed(self._shaped(self._measured(measure))).items()}

    def _linearised(self, columns: list[pd.DataFrame]) -> "list[Linearised] | None":
        """The errors of some of `_headed`, in a form that can be subtracted; None if only `se` is known."""
        return None

    def _closes_at(self, measure: str | None) -> float | None:
        """The age or duration up to which this measure adds up, if it does. Only those that close alike compare."""
        return None

    @property
    def _levels_of_confidence(self) -> list[float]:
        return [level] if (level := getattr(self, "level", 0.95)) else []

    @property
    def _source(self) -> str:
        return str(getattr(self, "source", "not stated"))

    @property
    def _title(self) -> str:
        return str(getattr(self, "title", None) or self.caption.partition(". Source: ")[0])

    def _title_of(self, measure: str | None) -> str:
        """The title where one measure is shown, which may be another than `_title` speaks of."""
        return self._title if measure is None else f"{self._title}: {measure.replace('_', ' ')}"

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The estimates, unrounded."""

    @abstractmethod
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the result, on a new figure unless `ax` is given."""

    @property
    @abstractmethod
    def caption(self) -> str:
        """What is shown, with its source."""

    def _shown(self) -> pd.DataFrame:
        return self.to_frame()

    def __getattribute__(self, name: str) -> Any:
        # Freezing a dataclass does not freeze its tables, so callers get copies or read-only views.
        value = object.__getattribute__(self, name)
        if isinstance(value, pd.DataFrame | pd.Series):
            return value.copy()
        if isinstance(value, np.ndarray):
            value = value.view()
            value.flags.writeable = False
        return value

    def __repr__(self) -> str:
        return frame_text(self._shown(), self.caption, self._decimals, self.caveats)

    def _repr_html_(self) -> str:
        return frame_html(self._shown(), self.caption, self._decimals, self.caveats)


def headed(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Long rows by their heading, such as "Women", or "Women, low" where both group and level vary."""
    labels = rows.reindex(columns=["method" if "method" in rows else "group", "level"]).astype(object)
    group, level = (column.where(column.notna(), "").astype(str) for _, column in labels.items())
    group = group.str.capitalize().str.replace("_", " ")
    both = (group + ", " + level).str.strip(", ") if group.nunique() > 1 else level.where(level != "", group)
    return {str(name or "Estimate"): part for name, part in rows.groupby(both.to_numpy(), sort=False)}


class Collection(Result):
    """Results of one kind under names, such as the levels of a covariate or the steps of a trend."""

    @property
    @abstractmethod
    def _results(self) -> Mapping[str, Any]: ...

    @abstractmethod
    def _labelled(self, name: str, rows: pd.DataFrame) -> pd.DataFrame:
        """One result's long rows with the columns that say which it is."""

    @staticmethod
    def _gathered(results: Mapping[str, Result], prefix: str = "") -> "tuple[Caveat, ...]":
        """The worst caveat of each name, with the results that have one. They themselves say which cells."""
        found: dict[str, dict[str, Caveat]] = {}
        for name, result in results.items():
            for caveat in result.caveats:
                found.setdefault(caveat.name, {}).setdefault(name, caveat)
        worst = {name: max(own.values(), key=lambda one: (one.bias or 0, one.size)) for name, own in found.items()}
        return tuple(
            replace(worst[name]._speaking_for(own.values()), where=prefix + listed(own)) for name, own in found.items()
        )

    @property
    def _levels_of_confidence(self) -> list[float]:
        return sorted({level for result in self._results.values() for level in result._levels_of_confidence})

    @property
    def _interval(self) -> str:
        """Such as "95% interval". It is that of the results themselves, whoever computed them."""
        levels = self._levels_of_confidence
        return f"{listed((f'{100 * level:g}%' for level in levels), 'or') or 'no'} interval"

    @property
    def _what(self) -> str:
        """What the table shows, such as "Survival in percent (95% interval)"."""
        rows = in_long_units(next(iter(self._headed().values())).rows)
        phrases = {"per year": " per year", "ratio": " as a ratio"}
        words = listed(
            measure.replace("_", " ") + phrases.get(unit, f" in {unit}") * (unit not in measure)
            for measure, unit in rows[["measure", "unit"]].fillna("estimates").drop_duplicates().to_numpy()
        )
        return words.capitalize() + f" ({self._interval})" * bool(rows["lower"].notna().any())

    def _long(self) -> pd.DataFrame:
        return pd.concat(
            [self._labelled(name, one.to_long()) for name, one in self._results.items()], ignore_index=True
        )

    def _measured(self, measure: str | None) -> pd.DataFrame:
        parts = [self._labelled(name, one._shaped(one._measured(measure))) for name, one in self._results.items()]
        return pd.concat(parts, ignore_index=True)

    def _headed(self, measure: str | None = None) -> dict[str, Column]:
        found: dict[str, Column] = {}
        for name, result in self._results.items():
            own = result._headed(measure)
            found |= {name if len(own) == 1 else f"{heading}, {name}": column for heading, column in own.items()}
        return found

    def _shown(self) -> pd.DataFrame:
        return side_by_side(self._headed())
