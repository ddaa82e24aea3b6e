"""Why two tables differ: the mix at birth, and each transition rate."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from famhelpers.caveats import Caveat, Flag
from famhelpers.caveats.caveat import of_difference
from famhelpers.caveats.evidence import of_whole
from famhelpers.errors import InputError
from famhelpers.estimates import Linearised
from famhelpers.months import Floats
from famhelpers.multistate import projection
from famhelpers.multistate.caveats import by_part
from famhelpers.multistate.states import label
from famhelpers.multistate.table import MultistateTable
from famhelpers.results import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MIX_AT_BIRTH = "mix_at_birth"
_NODES, _FEWER_NODES, _STEP = 24, 4, 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class ExpectancyDifference(Result):
    """The second table's expectancies less the first's, split by cause.

    Attributes:
        contributions: Years, with a column per state and a row per cause: "mix_at_birth", then each
            "origin → destination". A column adds up to the state's difference, and a row to zero.
        source: The two tables' sources.
        caveats: Those of either table.
    """

    contributions: pd.DataFrame
    source: str
    caveats: tuple[Caveat, ...] = ()
    _errors: Linearised | None = None  # of the rows of `_with_sums`, flattened
    _independent: bool = False
    _bias: pd.Series | None = None  # of each state's total: both tables' together. Nobody knows that of a part.
    _people: pd.Series | None = None  # in each state, in the table that has fewer
    _touching: pd.Series | None = None  # the names of the caveats on each state's expectancy, in either table
    _tables: tuple[MultistateTable, MultistateTable] | None = None

    _decimals, _axis, _unstored = 2, "Cause", ("_tables", "_people")

    @property
    def total(self) -> pd.Series:
        """The difference in each state's expectancy."""
        return self.contributions.sum()

    def to_frame(self) -> pd.DataFrame:
        return self.contributions

    def _long(self) -> pd.DataFrame:
        parts = self.contributions
        causes = [*parts.index, "all_moves", "total"]
        rows = pd.MultiIndex.from_product([causes, parts.columns], names=["term", "state"]).to_frame(index=False)
        rows = rows.assign(measure="contribution", estimate=_with_sums(parts.to_numpy()).ravel(), unit="years")
        if self._bias is not None:
            rows["bias"] = rows["state"].map(self._bias).where(rows["term"] == "total")
        if self._touching is not None:
            # A single move may rest on few events although its state does not.
            every = ";".join(dict.fromkeys(caveat.name for caveat in self.caveats))
            is_sum = rows["term"].isin([MIX_AT_BIRTH, "all_moves", "total"])
            rows["caveats"] = rows["state"].map(self._touching).where(is_sum, every)
        if self._errors is None:
            return rows
        return rows.assign(**self._errors.frame(independent=self._independent)[["se", "lower", "upper"]])

    def blanked(self, fewest: int = 10, *, only_small: bool = False) -> Result:
        """Only the totals, of the states that both tables still give once each is blanked."""
        people = self._people
        for table in self._tables or ():
            assert people is not None
            shown = table.blanked(fewest, only_small=only_small).to_long("expectancies").set_index("state")
            people = people.where(shown["estimate"].notna())
        return Result.blanked(replace(self, _people=people), fewest, only_small=only_small)

    def _behind(self) -> ArrayLike:
        rows = self._long()
        people = rows["state"].map({} if self._people is None else self._people)
        return people.where(rows["term"] == "total").to_numpy(float)[:, None]

    def _linearised(self, columns: list[pd.DataFrame]) -> list[Linearised] | None:
        return None if self._errors is None else [self._errors[rows.index] for rows in columns]

    @property
    def caption(self) -> str:
        return f"Difference in years expected in each state, by cause. Source: {self.source}."

    def plot(self, ax: "Axes | None" = None, state: str | None = None) -> "Axes":
        """Draw the causes of the difference in one state, by default the one that differs most."""
        from famhelpers.plots.multistate import plot_difference

        return plot_difference(self, state or self.total.abs().idxmax(), ax)

    def _shown(self) -> pd.DataFrame:
        shown = pd.concat([self.contributions, self.total.to_frame("total").T])
        return shown.rename(index=label, columns=label).rename_axis(columns=None)


def split_difference(
    first: MultistateTable, second: MultistateTable, *, independent: bool = False
) -> ExpectancyDifference:
    """Split the difference between two tables' expectancies into the mix at birth and each rate.

    All inputs move together along the straight line from the first table to the second, and each is credited
    with the change it causes on the way. No order of causes has to be chosen, and swapping the tables only
    changes the signs. `to_long()` gives each part its interval, with the sums "all_moves" and "total". The
    intervals allow for respondents and clusters that the two share. Tables that do not record their respondents
    get them only with `independent`, which states that they come from different samples.
    """
    for table in (first, second):
        if not isinstance(table, MultistateTable):
            raise InputError(
                f"A {type(table).__name__} is not one childhood table. Of a table by groups, give two levels, as in "
                "split_difference(result['low'], result['high'])."
            )
    if (set(first.states), first.until, first.form) != (set(second.states), second.until, second.form):
        raise InputError("The two tables must have the same states, closing age and form; build them alike.")
    order = [second.states.index(state) for state in first.states]
    schedules = [(first._at_birth, first._rates), (second._at_birth[:, order], second._rates[:, :, order][..., order])]
    origin, destination = np.nonzero((schedules[0][1][0] + schedules[1][1][0]).any(axis=0))
    # For each variant: the shares at birth, then each move's rate at each age.
    inputs = [
        np.hstack([mix, rates[..., origin, destination].swapaxes(1, 2).reshape(len(mix), -1)])
        for mix, rates in schedules
    ]
    count, ages = len(order), projection.exact_ages(first.until)
    cause_of = np.append(np.zeros(count), 1 + np.arange(len(origin)).repeat(len(ages) - 1))
    belongs = cause_of == np.arange(1 + len(origin))[:, None]
    start, gap = inputs[0][0], inputs[1][0] - inputs[0][0]

    def slopes_at(points: Floats) -> Floats:
        rates = np.zeros((*points.shape[:-1], len(ages) - 1, count, count))
        by_move = points[..., count:].reshape(*points.shape[:-1], len(origin), len(ages) - 1)
        rates[..., origin, destination] = by_move.swapaxes(-1, -2)
        return projection.expectancy_slopes(points[..., :count], rates, ages, first.form, (origin, destination))

    along, weights = _nodes(_NODES)
    mean_slopes = np.tensordot(weights, slopes_at(start + along[:, None] * gap), 1)
    parts, errors = (belongs * gap) @ mean_slopes, None
    sampled = [(side, table) for side, table in enumerate((first, second)) if table._variants.axes]
    if sampled and (independent or len(sampled) == 1 or all(table._sampled for _, table in sampled)):
        # An input moves the gap that its own cause is credited for, and the path along which all are credited.
        along, weights = _nodes(_FEWER_NODES)
        path = start + along[:, None, None] * gap
        bends = (slopes_at(path + _STEP * belongs * gap) - slopes_at(path - _STEP * belongs * gap)) / (2 * _STEP)
        direct, sides = belongs[..., None] * mean_slopes, []
        for side, table in sampled:
            slopes = (2 * side - 1) * direct + np.tensordot(weights * (along if side else 1 - along), bends, 1)
            moved = np.tensordot(inputs[side] - inputs[side][0], _with_sums(slopes), (1, 1))
            sides.append(table._errors(moved.reshape(len(moved), -1)))
        errors = reduce(Linearised.plus, sides).centred(_with_sums(parts).ravel())

    moves = [f"{first.states[i]} → {first.states[j]}" for i, j in zip(origin, destination, strict=True)]
    causes, states = pd.Index([MIX_AT_BIRTH, *moves], name="cause"), pd.Index(first.states, name="state")
    flags = {"first table": map(Flag, first.caveats), "second table": map(Flag, second.caveats)}
    added = {one.name: one for one in of_difference(first.caveats, second.caveats) if one.bias is not None}
    caveats = tuple(replace(added.get(one.name, one), where=one.where) for one in of_whole(by_part(flags)))
    both = pd.concat([table._rows("expectancies") for table in (first, second)]).groupby("state")
    touching = both["caveats"].agg(lambda names: ";".join(dict.fromkeys(filter(None, ";".join(names).split(";")))))
    source = f"{second.source}, less {first.source}"
    people = pd.concat([table._people_in_states() for table in (first, second)], axis=1).replace(0, np.inf).min(axis=1)
    contributions, bias = pd.DataFrame(parts, causes, states), both["bias"].sum(min_count=1)
    return ExpectancyDifference(
        contributions, source, caveats, errors, independent, bias, people, touching, (first, second)
    )


def _nodes(count: int) -> tuple[Floats, Floats]:
    """Gauss and Legendre's points and weights between 0 and 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def _with_sums(by_cause: Floats) -> Floats:
    return np.concatenate([by_cause, [by_cause[1:].sum(axis=0), by_cause.sum(axis=0)]])
