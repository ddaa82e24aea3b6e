"""Caveats about dates that the source did not give: months that were drawn, and events that were undated."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from famhelpers.caveats.caveat import Caveat
from famhelpers.caveats.sizes import Cells, of_imputed, of_lost
from famhelpers.months import NEVER, Floats, Mask, year_of
from famhelpers.survey import EVENTS, PROVIDER_DATE, PROVIDER_MONTH, Survey, dates_among

#: A caveat without a size is given from these shares: of events lost, of those lost or imputed, and of months drawn.
LOST, UNDATED, DRAWN = 0.05, 0.10, 0.25
#: From this share imputed, lost_events is given however small its size.
MANY_IMPUTED = 0.20
#: The most months that were open to a date in the experiments behind the sizes.
LONGEST_TRIED = 13
_ORDER_UNKNOWN = 0.05

_EVENTS_OF = {
    "leaving_home": ("left_home",),
    "first_union": ("union_start",),
    "all_unions": ("union_start", "union_end"),
    "marriage": ("marriage",),
    "first_birth": ("child_birth",),
    "all_births": ("child_birth",),
    "children_leaving": ("child_left",),
}
_WORDS = {
    "birth": "respondents' births",
    "left_home": "departures from home",
    "union_start": "union starts",
    "marriage": "marriages",
    "union_end": "union ends",
    "child_birth": "births",
    "child_death": "children's deaths",
    "child_left": "family disruptions",
}


def events_in(histories: Iterable[str]) -> tuple[str, ...]:
    """The kinds of date (`survey.EVENTS`) that these histories hold."""
    return tuple(sorted({event for history in histories for event in _EVENTS_OF.get(history, ())}))


class Dating(NamedTuple):
    """The shares of one kind of event that had their month drawn, were imputed, and were lost.

    The first two include what the survey's provider filled in, and `by_provider` is that part of the imputed.
    Where many ends or marriages were lost, `lost_without` is the share lost of the unions without one.
    """

    event: str
    drawn: float
    imputed: float
    lost: float
    by_provider: float = 0.0
    lost_without: float = 1.0
    of_own_unions: bool = False

    def size(self, cells: Cells, reads_both: bool) -> Floats:
        """Of lost_events, in `cells` that may rest on both births and unions."""
        ours = of_imputed(cells, self.imputed - self.by_provider, reads_both and self.event == "child_birth")
        return ours + cells.leverage * of_lost(self.lost, self.by_provider, self.lost_without)

    @property
    def is_material(self) -> bool:
        return self.lost >= LOST or self.lost + self.imputed >= UNDATED


def counts_of(survey: Survey, sexes: Iterable[str]) -> dict[str, Floats]:
    """For each kind of event, how many these sexes reported, and then the numbers behind the shares of `Dating`."""
    if survey.events.empty:
        return {}
    sexes, counts = set(sexes), defaultdict[str, Floats](lambda: np.zeros(5))
    columns = np.column_stack([survey.events[name] for name in ("reported", "drawn", "imputed", "lost")])
    for (sex, event), row in zip(survey.events.index, columns, strict=True):
        counts[event][:4] += row * (sex in sexes)
    for event in survey.dating:
        counts[event] += _by_provider(survey, event, sexes)
    return counts


def _by_provider(survey: Survey, event: str, sexes: Iterable[str], members: Mask | bool = True) -> Floats:
    """What the provider's imputations add to the counts of these sexes and members."""
    name, codes = EVENTS[event][0], survey.dating.get(event, np.zeros(0, dtype=np.int8))
    if len(codes) != len(table := getattr(survey, name)) or codes.max(initial=0) < PROVIDER_DATE:
        return np.zeros(5)
    own = members & survey.is_sex(*sexes) & survey.is_respondent
    codes = codes[own if name == "persons" else own[table["person"].to_numpy()]]
    months, whole = np.count_nonzero(codes == PROVIDER_MONTH), np.count_nonzero(codes & PROVIDER_DATE)
    return np.array([0.0, months, whole, 0.0, whole])


def counts_among(
    survey: Survey, sexes: tuple[str, ...], members: Mask, level: tuple[str, str] | None = None
) -> dict[str, Floats]:
    """`counts_of` for the `members` alone, since unknown dates can crowd into one group or cohort.

    Events lost with excluded respondents are known by `level` of a covariate. Other losses are spread evenly.
    """
    counts, members = counts_of(survey, sexes), members & survey.is_sex(*sexes) & survey.is_respondent
    gone = survey.losses.get(level[0]) if level else None
    if gone is not None:
        gone = gone[gone["sex"].isin(sexes)]
    for event, (reported, _, _, lost, _) in counts.items():
        dated, drawn, imputed = dates_among(survey, event, members)
        placed, theirs = 0, 0
        if level and gone is not None:
            placed, theirs = gone[event].sum(), gone[event][gone["level"] == level[1]].sum()
        theirs += (lost - placed) * (dated / (reported - lost) if reported > lost else 1)
        counts[event] = np.array([dated + theirs, drawn, imputed, theirs, 0]) + _by_provider(
            survey, event, sexes, members
        )
    return counts


def shares(survey: Survey, counts: dict[str, Floats], events: Iterable[str]) -> list[Dating]:
    if not counts:
        return [Dating(event, float(survey.months_drawn), 0.0, 0.0) for event in events]
    found = []
    for event in events:
        reported, drawn, imputed, lost, by_provider = counts[event].tolist()
        if reported:
            # A child's leaving is never an event by itself, but one of two ways in which a family breaks up.
            among = reported + (float(counts["union_end"][0]) if event == "child_left" else 0)
            one = Dating(event, drawn / reported, imputed / among, lost / among, by_provider / among)
            if event in ("union_end", "marriage") and one.lost >= LOST:
                others, _, _, others_lost, _ = counts["union_start"] - counts[event]
                one = one._replace(lost_without=max(others_lost, 0) / others) if others > 0 else one
            found.append(one)
    return found


def lost_events(worst: Dating) -> Caveat:
    """In the words of the kind of event that suffers most."""
    event, _, imputed, lost, by_provider, *_ = worst
    if lost >= imputed / 2:
        text = (
            f"Of the reported {_WORDS[event]}, {lost:.0%} are not counted because a date was unknown or the record "
            "was excluded, and since only those who had an event can lack its date, such events are probably "
            "understated; see the audit for the rules that lost them."
        )
    else:
        how = "by the survey's provider" if by_provider > imputed / 2 else "from similar histories"
        text = (
            f"Of the reported {_WORDS[event]}{' that this table reads' * worst.of_own_unions}, {imputed:.0%} had no "
            f"date and were given one {how}, "
            "so these values are off, in either direction, if the undated events came earlier or later than the "
            "others; see the audit for who they are."
        )
    return Caveat("lost_events", text, size=lost + imputed)


def misses_short_unions(survey: Survey) -> bool:
    """Whether the source records states so seldom that a whole union can pass between two."""
    return "rule" in survey.audit and bool((survey.audit["rule"] == "short_unions_unseen").any())


def short_unions() -> Caveat:
    return Caveat(
        "years_only",
        "The source records states a year or more apart, so months were drawn and unions that begin and end between "
        "two states are missed, which understates separations, most of all early ones; compare only with sources "
        "of the same kind.",
        size=1.0,
    )


def how_drawn(survey: Survey) -> tuple[float, float, bool]:
    """The months open to a drawn date, the share of marriages that may have been direct, and if draws were linked."""
    if (vague := survey.vagueness) is not None:
        return vague.months, vague.direct_unknown, True
    start, marriage = survey.unions.reindex(columns=["start", "marriage"]).to_numpy(float).T
    married = np.flatnonzero(marriage < NEVER)
    same_year = married[year_of(start[married]) == year_of(marriage[married])]
    same_year = same_year[survey.drawn("marriage")[same_year] | (not survey.dating)]
    # Even draws take all of these for direct, unless the source says who lived together first.
    is_assumed = np.mean(start[same_year] < marriage[same_year]) < _ORDER_UNKNOWN if len(same_year) else False
    return 12, len(same_year) / len(married) if is_assumed else 0.0, False


def years_only(direct_unknown: float) -> Caveat:
    remedy = "use a source with months"
    if direct_unknown >= _ORDER_UNKNOWN:
        remedy = "say whether couples lived together before marrying (cohabited_first)"
    return Caveat(
        "years_only",
        "The source gives years without months, and the months drawn in their place can move a value in either "
        f"direction where it depends on the order or spacing of events within a year; {remedy}.",
    )
