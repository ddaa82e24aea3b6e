"""Which cells of the family tables to withhold.

The cells are as in `estimates.small_cells`, with further columns:

- `part`, which names the row's group of people ("" for all), and `whole`, the part of which that is a subdivision;
- `units`, the people, unions or children in the row's column, and whether that column `has_values`;
- `stage`. The cells of earlier stages are settled first, and never changed for the sake of later ones, so that a
  total has the same blanks whether or not its groups are published.
"""

import numpy as np
import pandas as pd

from famhelpers.estimates.small_cells import Cover, small_cells, with_a_few_more
from famhelpers.lifetables.estimator import MIN_AT_RISK
from famhelpers.lifetables.identities import Identities
from famhelpers.months import Mask

__all__ = ["beside_too_few", "small_cells", "withheld"]

# A total is of more use to a reader than one of its parts, and a share of all ages than that of one age.
_TOTALS, _SHARES, _DEAR = (6, 8, 23, 26, 33, 42), ("share", "share_total"), 8.0


def withheld(cells: pd.DataFrame, fewest: int) -> Mask:
    """The small cells, and enough others that no blank follows from what is shown."""
    partners = beside_too_few(cells, fewest)
    cells = with_a_few_more(cells, partners)
    blank, stage = small_cells(cells, fewest), cells["stage"].to_numpy()
    price = np.where(cells["table"].isin(_TOTALS) | cells["measure"].isin(_SHARES), _DEAR, 1.0)
    price[cells["measure"].str.contains("mean|median|decile|quartile")] = 0.5
    for now in np.unique(stage):
        known = stage <= now
        ties, prices = Identities(cells[known]), np.where(stage == now, price, np.inf)[known]
        blank[known] = Cover(cells[known], blank[known], fewest, ties.sums, ties.reveals, prices).completed()
    return blank | partners


def beside_too_few(cells: pd.DataFrame, fewest: int) -> Mask:
    """The smallest column beside each that has too few for any value. The total less the rest then gives only both."""
    split = ["table", "group", "whole"]
    columns = cells[cells["part"] != ""].drop_duplicates([*split, "part"]).sort_values(["units", "part"])
    is_tiny = ~columns["has_values"] & columns["units"].between(1, max(2 * fewest, MIN_AT_RISK) - 1)
    short, chosen = columns.loc[is_tiny, split], np.zeros(len(cells), dtype=bool)
    while len(short):
        smallest = columns[columns["has_values"]].merge(short.drop_duplicates()).drop_duplicates(split)
        every, some = (pd.MultiIndex.from_frame(rows[[*split, "part"]]) for rows in (cells, smallest))
        chosen |= every.isin(some)
        # The groups of a withheld part would add up to it.
        short = smallest.assign(whole=smallest["part"])[split]
    return chosen
