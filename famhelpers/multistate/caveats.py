"""What the cells of a childhood table rest on, from which their caveats and sizes follow."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from famhelpers.caveats import Cells, Evidence, Flag, ages, few_events, samples, sizes
from famhelpers.caveats.evidence import so_far
from famhelpers.months import Floats, Integers, Mask
from famhelpers.multistate.states import PARENTS, STATUS_COUNT, label
from famhelpers.multistate.stays import CENSORED, Stays
from famhelpers.multistate.tallies import Tallies, tally
from famhelpers.wording import listed

#: From one measure's long rows, and the most that they can be, to their flags.
FlagsOf = Callable[[pd.DataFrame, float], list[Flag]]


def by_part(parts: Mapping[str, Iterable[Flag]]) -> list[Flag]:
    """The flags of all parts. A caveat that only some parts have says which."""
    held = [(part, flag) for part, flags in parts.items() for flag in flags if np.any(flag.cells)]
    found = []
    for _, flag in held:
        having = dict.fromkeys(part for part, other in held if other.caveat.name == flag.caveat.name)
        where = ", ".join(filter(None, [listed(having) * (len(having) < len(parts)), flag.caveat.where]))
        found.append(flag._replace(caveat=replace(flag.caveat, where=where)))
    return found


def entries_by_state(stays: Stays, states: int) -> Integers:
    """How many births and moves lead into each state, unweighted."""
    entered = np.concatenate([stays.state[stays.start == 0], stays.outcome[stays.outcome != CENSORED]])
    return np.bincount(entered, minlength=states)


def seldom_entered(entries: Integers) -> Mask:
    return (entries > 0) & (entries < samples.FEWEST_EVENTS)


def thin_states(rows: pd.DataFrame, states: Sequence[str], thin: Mask) -> Flag:
    """few_events, on the rows that name a state that `thin` marks."""
    names = [state for state, is_thin in zip(states, thin, strict=True) if is_thin]
    where = "" if thin.all() else ", ".join(label(name).lower() for name in names)
    touched = thin.all() | np.any([rows[name].isin(names) for name in ("origin", "state") if name in rows], axis=0)
    return Flag(replace(few_events(0)[0], where=where), touched)


@dataclass(frozen=True, eq=False)
class Childhoods:
    """The evidence on children, by month of age, as the parents of these sexes report them."""

    evidence: Evidence
    sexes: tuple[str, ...]
    hidden: tuple[ages.Hidden, ...]
    unasked: tuple[Floats, ...]

    @classmethod
    def of(cls, evidence: Evidence, sexes: tuple[str, ...], steps: int) -> "Childhoods":
        hidden = tuple(evidence.hidden_children(sex, 12 * steps) for sex in sexes)
        return cls(evidence, sexes, hidden, tuple(evidence.unasked_by_month(sex, 12 * steps) for sex in sexes))

    @property
    def hides_some(self) -> bool:
        return any(hidden.share.max() >= ages.NOTICEABLE for hidden in self.hidden)

    @property
    def is_sound(self) -> bool:
        """Whether no cell could earn a flag."""
        sides = zip(self.sexes, self.unasked, strict=True)
        flags = [flag for sex, unasked in sides for flag in self.evidence.of_children(Cells(1.0), sex, unasked.max())]
        return not (self.hides_some or any(np.any(flag.cells) for flag in flags))

    def without_age_limit(self, tallies: Tallies, stays: Stays, birth: Floats) -> Tallies:
        """The tallies if the moves and births were those of parents of all ages; NaN where nobody can tell.

        The owners of `stays` are parents, and `birth` is the child's for each.
        """
        some = ages.thinned(len(birth))
        stays = Stays._make(column[some] for column in stays)
        maturity = ages.maturity(self.evidence.age_limit(self.sexes[:1]).age_at(stays.owner, birth[some]))
        weights = self.evidence.survey.persons["weight"].to_numpy(float)[stays.owner] * maturity ** np.c_[:3]
        each = stays._replace(owner=np.arange(len(maturity)))
        moments = [tally([each], weight, tallies.moves.shape[1:], None)[0] for weight in weights]
        scale = weights.mean(axis=1)  # by which a tally divides its weights
        moves = np.einsum("paij,p->pija", np.concatenate([one.moves for one in moments]), scale)
        exposure = np.einsum("pai,p->pia", np.concatenate([one.exposure for one in moments]), scale)
        births = np.concatenate([one.births for one in moments]) * scale[:, None]
        moved, born = tallies.moves[:1].copy(), tallies.births[:1].copy()
        for side, hidden in enumerate(self.hidden):
            own = slice(STATUS_COUNT * side, STATUS_COUNT * (side + 1))
            yearly = ages.Hidden(*(monthly.reshape(-1, 12).mean(axis=1) for monthly in hidden))
            moved[0, :, own] *= np.moveaxis(yearly.rate_ratios(moves[:, own], exposure[:, own, None]), -1, 0)
            at_birth, mix = ages.Hidden(hidden.share[:1], hidden.gap[:1]), births[:, own, None]
            born[0, own] *= at_birth.rate_ratios(mix, mix.sum(axis=1))[:, 0]
        return Tallies(moved, tallies.exposure[:1], born, tallies.stays)

    def flags(self, rows: pd.DataFrame, ceiling: float, shift: Floats | float) -> list[Flag]:
        """The flags of one measure's rows, which would move by `shift` if no parent were too old."""
        measure, estimate = rows["measure"].iloc[0], rows["estimate"].to_numpy()
        age = rows["x"].to_numpy(float) if "x" in rows else np.full(len(rows), np.inf)
        step = np.zeros(len(rows))
        if measure in ("survivors", "person_years"):
            step = sizes.steeper_step(estimate.reshape(len(np.unique(age)), -1).T).T.ravel()
        # The state at birth, and the first moves, depend on whether a union or wedding came just before it.
        by_order, is_time = measure in ("expectancies_by_origin", "rates", "moves"), rows["unit"].iloc[0] == "years"
        is_spent, is_rate = is_time or measure == "survivors", measure in ("rates", "moves")
        cells = Cells(estimate, ceiling, step, by_order, is_time_spent=is_spent, rests_on_few=is_rate)

        def behind(monthly: Floats) -> Floats:
            if measure == "rates":
                return np.asarray(monthly.reshape(-1, 12).mean(axis=1)[age.astype(int)])
            months = np.clip(12 * (age + (measure == "person_years")), 1, len(monthly))
            return np.asarray(so_far(monthly)[months.astype(int) - 1])

        parts = {}
        for sex, hidden, unasked in zip(self.sexes, self.hidden, self.unasked, strict=True):
            flag = self.evidence.age_limit((sex,)).flag(
                PARENTS[sex], behind(hidden.share), shift, rows["se"].to_numpy()
            )
            if measure == "expectancies" and hidden.share[-1] >= 2 * ages.MATERIAL:
                # Whoever knows that the oldest children's mothers are selected will ask how much that matters.
                flag = flag._replace(however_small=True)
            parts[f"{PARENTS[sex]}' reports"] = [*self.evidence.of_children(cells, sex, behind(unasked)), flag]
        return by_part(parts)


def at_exact_age(evidence: Evidence, sex: str, age: float, counted: Stays, percent: Floats, se: Floats) -> list[Flag]:
    """The flags of the `percent` in each status of the children `counted` at one age."""
    if not len(counted.owner):
        return []
    survey, limit = evidence.survey, evidence.age_limit((sex,))
    parent, birth = (survey.children[name].to_numpy()[counted.owner] for name in ("person", "birth"))
    hidden = ages.Hidden(*(monthly[-1:] for monthly in evidence.hidden_children(sex, int(np.ceil(12 * age)))))
    weights = survey.persons["weight"].to_numpy(float)[parent] * ages.maturity(limit.age_at(parent, birth)) ** np.c_[:3]
    moments = np.array([np.bincount(counted.state, weight, STATUS_COUNT) for weight in weights], float)[..., None]
    moved = percent * hidden.rate_ratios(moments, moments.sum(axis=1))[:, 0]
    flags = evidence.of_children(Cells(percent, 100), sex, evidence.unasked[counted.owner].mean())
    return [*flags, limit.flag(PARENTS[sex], hidden.share[0], 100 * moved / moved.sum() - percent, se)]
