"""Which cells of the family tables to withhold.

The cells are as in `estimates.small_cells`, with further columns:

- `part`, which names the row's group of people ("" for all), and `whole`, the part of which that is a subdivision;
- `units`, the people, unions or children in the row's column, of whom some are `left` without an event where its values
  end, as they do below `min_at_risk`;
- `stage`. The cells of earlier stages are settled first, and never changed for the sake of later ones, so that a
  total has the same blanks whether or not its groups are published.
"""

import numpy as np
import pandas as pd

from famhelpers.estimates.small_cells import Cover, small_cells, with_a_few_more
from famhelpers.lifetables.identities import Identities
from famhelpers.months import Mask

__all__ = ["beside_too_few", "small_cells", "withheld"]

# A total is of more use to a reader than one of its parts, and a share of all ages than that of one age.
_TOTALS, _SHARES, _DEAR = (6, 8, 23, 26, 33, 42), ("share", "share_total"), 8.0
_QUANTILES = "median|decile|quartile"


def withheld(cells: pd.DataFrame, fewest: int) -> Mask:
    """The small cells, and enough others that no blank follows from what is shown."""
    partners, few = beside_too_few(cells, fewest), _too_few_for_a_value(cells, fewest).to_numpy()
    cells = with_a_few_more(cells, partners, ["table", "group", "measure", "x", "state"])
    blank, stage = small_cells(cells, fewest), cells["stage"].to_numpy()
    price = np.where(cells["table"].isin(_TOTALS) | cells["measure"].isin(_SHARES), _DEAR, 1.0)
    price[cells["measure"].str.contains(f"mean|{_QUANTILES}")] = 0.5
    # Cells of too few for a value are secrets like the blanks. These stand-ins equal nothing, and are never chosen.
    with_unshown = cells.assign(
        estimate=cells["estimate"].mask(few, -1.0 - np.arange(len(cells))), cases=cells["cases"].mask(few)
    )

    def cover(among: pd.DataFrame, hidden: Mask, now: int) -> None:
        known = stage <= now
        ties, prices = Identities(among[known]), np.where(stage == now, price, np.inf)[known]
        hidden[known] = Cover(among[known], hidden[known], fewest, ties.sums, ties.reveals, prices).completed()

    secret = few | partners
    for now in np.unique(stage):
        cover(cells, blank, now)  # without those few, who are too few to hide a small cell
        secret |= blank & (stage == now)
        if (few & (stage <= now)).any():
            cover(with_unshown, secret, now)
    return secret


def _too_few_for_a_value(cells: pd.DataFrame, fewest: int) -> pd.Series:
    """Not where a curve ends because many are censored, since a total is then seldom an exact average."""
    is_percent = cells["measure"].isin(["cumulative", "share_at_age", *_SHARES])
    # A share at one age is an average of its groups, however many were censored before.
    left = cells["left"].mask(cells["measure"] == "share_at_age", cells[["cases", "others"]].max(axis=1))
    return is_percent & cells["estimate"].isna() & left.between(1, cells["min_at_risk"] + fewest - 1)


def beside_too_few(cells: pd.DataFrame, fewest: int) -> Mask:
    """Where a part has too few for a value, the smallest that has one. The total less the rest then gives only both."""
    parts = cells[cells["part"] != ""].reset_index(names="row").sort_values(["units", "part"])
    line, column = ["table", "group", "whole", "measure", "x", "state"], ["table", "group", "part"]
    has_value, short, chosen = parts["estimate"].notna(), parts.loc[_too_few_for_a_value(parts, fewest), line], []
    while len(short):
        chosen.append(parts[has_value].merge(short.drop_duplicates()).drop_duplicates(line))
        short = chosen[-1].assign(whole=chosen[-1]["part"])[line]  # the groups of a withheld part would add up to it
    if not chosen:
        return np.zeros(len(cells), dtype=bool)
    partners = pd.concat(chosen)
    first = partners.groupby(column)["x"].min().rename("first").reset_index()
    summaries = parts[has_value & parts["x"].isna()].merge(first)
    is_earlier = summaries["measure"].str.contains(_QUANTILES) & (summaries["estimate"] <= summaries["first"] - 1)
    summaries = summaries[~is_earlier]
    return np.asarray(cells.index.isin([*partners["row"], *summaries["row"]]))
