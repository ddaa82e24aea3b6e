"""How far drawn months and undated events can move an estimate.

The constants were set by damaging the NSFG 2002, so that few cells move further than their size and half a standard
error. benchmarks/caveat_sizes.py tries them on other surveys.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from famhelpers.months import Floats, Mask

# What a change of a unit's last printed digit is worth, below which no size matters however large the sample.
_UNSEEN = {"percent": 0.1, "points": 0.1, "years": 0.01}
# Shifts of the log odds: for each unit of log share lost, and had the provider imputed all dates.
_LOST, _BY_PROVIDER = 0.6, 0.3
# Parts of `Cells.spread`, had we imputed all dates. A birth's may also fall on the wrong side of a union's start.
_IMPUTED, _IMPUTED_BIRTHS, _IMPUTED_TIME_SPENT = 0.09, 0.13, 0.065


class Cells(NamedTuple):
    """What the size of a caveat depends on, in each cell's unit.

    Attributes:
        estimate: NaN where no size can be had.
        ceiling: The most that it can be, such as 100 for a percent; infinite for a rate or a duration.
        step: How much it differs from its neighbour a year earlier or later, whichever is more.
        by_birth_order: Whether it sorts children by a union or wedding just before or just after their birth;
            or the part of it that does.
        by_direct_marriage: Whether it sorts unions by whether they began with the wedding.
        counts_first: The kind of date whose first occurrence it counts, if that is all that it does.
        is_time_spent: Whether it is the time spent in a state, which dates that are a few months off hardly change.
        rests_on_few: Whether it may rest on few events, like a model's coefficient or the rate of one move at one age.
    """

    estimate: Floats | float = np.nan
    ceiling: Floats | float = np.inf
    step: Floats | float = 0.0
    by_birth_order: Mask | float = False
    by_direct_marriage: Mask | bool = False
    counts_first: str | None = None
    is_time_spent: bool = False
    rests_on_few: bool = False

    @property
    def leverage(self) -> Floats:
        """How far each cell moves when its odds, or a rate itself, grow by a small fraction, for each such fraction."""
        return np.abs(np.multiply(self.estimate, 1 - np.divide(self.estimate, self.ceiling)))

    @property
    def spread(self) -> Floats:
        """The standard deviation of one person's value, or twice a rate, as for a share of a half."""
        is_share = np.isfinite(self.ceiling)
        return np.where(is_share, np.sqrt(self.leverage * np.where(is_share, self.ceiling, 0)), 2 * self.leverage)


class _Draws(NamedTuple):
    """Parts of `Cells.spread`, and then of `Cells.step`, by which a way of drawing months can move a cell."""

    anywhere: float
    births_and_unions: float
    by_birth_order: float
    by_direct_marriage: float
    of_a_step: float


_LINKED, _EVEN = _Draws(0.007, 0.0, 0.06, 0.06, 0.055), _Draws(0.015, 0.03, 0.035, 0.2, 0.08)
_AT_THE_FOOT, _IN_TIME_SPENT = 0.03, 0.3


def of_drawn_months(cells: Cells, blur: float, direct_unknown: float, linked: bool, reads_both: bool) -> Floats:
    """The size of years_only.

    Args:
        cells: The estimates.
        blur: How vague the dates are on average, where 1 is a year for all.
        direct_unknown: The share of marriages that may or may not have begun their union.
        linked: Whether each month was drawn together with its neighbours, as by the standard cleaning.
        reads_both: Whether the estimates rest on both births and unions.
    """
    part = _LINKED if linked else _EVEN
    within_a_year = part.anywhere + part.births_and_unions * reads_both + part.by_birth_order * cells.by_birth_order
    direct = part.by_direct_marriage * direct_unknown * cells.by_direct_marriage
    spread = cells.spread * (_IN_TIME_SPENT if cells.is_time_spent else 1)
    # Where a curve sets out, a few events moved across a birthday can double it.
    step = np.asarray(cells.step)
    at_foot = np.sqrt(step * np.where(step > 0, cells.ceiling, 0)) * step / np.maximum(step + cells.estimate, 1e-12)
    along_the_curve = part.of_a_step * step + _AT_THE_FOOT * at_foot
    return np.asarray(spread * (blur * within_a_year + direct) + blur * along_the_curve)


def of_lost(lost: float, by_provider: float, lost_without: float = 1.0) -> float:
    """The shift of the log odds from the shares of one kind of event that were lost, and that the provider imputed.

    `lost_without` is the share lost of the units that never had the event. Arithmetic alone moves the odds by the
    ratio of the two shares that were kept, so the size is never less.
    """
    kept, kept_without = np.log1p(-np.minimum([lost, lost_without], 0.95))
    return float(max(-_LOST * kept, kept_without - kept) + _BY_PROVIDER * by_provider)


def of_imputed(cells: Cells, imputed: float, births_among_unions: bool) -> Floats:
    """The size for the share of one kind of event that the cleaning gave a date."""
    part = _IMPUTED_TIME_SPENT if cells.is_time_spent else _IMPUTED_BIRTHS if births_among_unions else _IMPUTED
    return cells.spread * part * imputed


def steeper_step(values: Floats) -> Floats:
    """`Cells.step` for values at successive years along the last axis."""
    steps = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    steps[..., 1:-1] = np.fmax(np.abs(values[..., 1:] - values[..., :-1]), 0)
    return np.maximum(steps[..., :-1], steps[..., 1:])


def yardstick(se: Floats, lower: Floats, upper: Floats, unit: np.ndarray) -> Floats:
    """What a size is measured against: the standard error, or a quarter of the interval where that is 0."""
    least = sum(value * (unit == name) for name, value in _UNSEEN.items())
    return np.fmax(np.fmax(se, np.where(se > 0, 0, (upper - lower) / 4)), least)


def yardstick_of(rows: pd.DataFrame) -> Floats:
    """`yardstick` for long rows."""
    se, lower, upper = (np.asarray(rows.get(name, np.nan), dtype=float) for name in ("se", "lower", "upper"))
    return yardstick(se, lower, upper, rows["unit"].to_numpy(object))


def states_by_age(rows: pd.DataFrame) -> Cells:
    """The cells of long rows that give the percent in each `state` at the ages `x`."""
    by_state = rows.groupby([name for name in ("group", "measure", "state") if name in rows], sort=False)
    steps = by_state["estimate"].transform(lambda percent: steeper_step(percent.to_numpy()))
    yearly = (steps / by_state["x"].diff().min()).fillna(0).to_numpy()
    return Cells(rows["estimate"].to_numpy(), 100, yearly, is_time_spent=True)
