"""What the draft of a weekly timetable says, held against the rules as the brute force has them."""

from collections import Counter
from itertools import combinations, product
from random import Random

import pytest

from blockplan import Draft, DraftError
from blockplan.weekly.draft.records import when
from support.weekly import brute, tiny

pytestmark = pytest.mark.filterwarnings("ignore::blockplan.InputWarning")


def random_draft(data, rng):
    """As many meetings as fit with no rule broken, some of them pinned."""
    term, meetings = brute.Term(data), []
    wanted = [key for key in term.classes for _ in range(term.courses[key[0]].get("meetings", 1))]
    for key in rng.sample(wanted, len(wanted)):
        options = list(product(term.places(key), term.week_sets(term.courses[key[0]])))
        rng.shuffle(options)
        tried = (brute.Meeting(*key, *place, weeks) for place, weeks in options)
        meetings += [m for m in [next((m for m in tried if term.can_add(meetings, m)), None)] if m]
    draft = Draft(data, brute.as_plan(data, meetings))
    for meeting in draft.meetings:
        if rng.random() < 0.2:
            draft.pin(*meeting.class_key, when(meeting))
    return term, draft


def fewest_to_move(term, others, held, options):
    """None if it can't go there even with all but the held ones gone."""
    possible = [new for new in options if term.can_add([m for m in others if m in held], new)]
    free = [m for m in others if m not in held]
    for count in range(len(free) + 1) if possible else ():
        for gone, new in product(combinations(free, count), possible):
            if term.can_add([m for m in others if m not in gone], new):
                return count
    return None


def picked_up(draft, rng):
    """Some placed meetings and some that are not, each as its class, its `on` and itself."""
    placed = [(one.class_key, when(one), one) for one in draft.meetings if one not in draft.fixed]
    unplaced = [(key, None, None) for key in draft.unplaced]
    return rng.sample(placed, min(2, len(placed))) + unplaced[:1]


def check_marks(seed, seen):
    rng, data = Random(seed), tiny.crowded(seed)
    term, draft = random_draft(data, rng)
    assert draft.broken == ()
    held = set(map(brute.of_meeting, draft.pinned | draft.fixed))
    for key, on, lifted in picked_up(draft, rng):
        others = [brute.of_meeting(one) for one in draft.meetings if one != lifted]
        week_sets = {m.weeks for m in others if m[:2] == key} or term.week_sets(
            term.courses[key[0]]
        )
        places = {(p.meeting.day, p.meeting.start): p for p in draft.places(*key, on=on)}
        assert places.keys() == {place[:2] for place in term.places(key)}
        for time, place in places.items():
            if any(m[:4] == (*key, *time) for m in others):
                assert place.cost is None
                continue
            spots = [spot for spot in term.places(key) if spot[:2] == time]
            options = [brute.Meeting(*key, *spot, weeks) for spot in spots for weeks in week_sets]
            assert place.cost == fewest_to_move(term, others, held, options), (seed, place)
            in_the_way, new = set(map(brute.of_meeting, place.in_the_way)), place.meeting
            if place.cost is None:
                assert in_the_way <= held
                assert not term.can_add([m for m in others if m in held], brute.of_meeting(new))
            else:
                assert len(in_the_way - held) == place.cost
                assert term.can_add(sorted({*others} - in_the_way), brute.of_meeting(new))
            assert bool(place.reason) == (place.cost != 0)
            seen[place.cost] += 1


def test_each_mark_has_the_fewest_that_must_move():
    seen = Counter()
    for seed in range(30):
        check_marks(seed, seen)
    assert min(seen[cost] for cost in (None, 0, 1, 2, 3)) >= 5


def check_making_room(seed, seen):
    rng, data = Random(seed), tiny.crowded(seed, scored=True)
    term, draft = random_draft(data, rng)
    for key, on, lifted in picked_up(draft, rng):
        dear = [place for place in draft.places(*key, on=on) if place.cost]
        if not dear or lifted in draft.pinned:
            continue
        new, before, held = rng.choice(dear).meeting, draft.meetings, draft.pinned | draft.fixed
        spot = *key, new.day, new.start, new.room, new.weeks
        (place,) = draft.places(*spot, on=on, search=True)
        seen[place.moves is not None] += 1
        if place.moves is None:
            with pytest.raises(DraftError, match="no way to make room"):
                draft.place(*spot, on=on, make_room=True)
            continue
        assert draft.place(*spot, on=on, make_room=True) == place.moves
        after = brute.of_plan(draft)
        assert all(term.can_add(after[:n], after[n]) for n in range(len(after))), seed
        assert len(after) == len(before) + (lifted is None)
        assert {new, *held - {lifted}} <= set(draft.meetings)
        assert place.cost == len(place.moves) >= len(place.in_the_way)
        assert draft.unplaced or place.score == term.score(after)
        assert place.score == draft.score
        draft.undo()


def test_making_room_does_what_it_has_shown_and_breaks_no_rule():
    seen = Counter()
    for seed in range(20):
        check_making_room(seed, seen)
    assert seen[True] >= 10


def check_planning_the_rest(seed, seen):
    rng, data = Random(seed), tiny.instance(seed)
    term, draft, plans = brute.Term(data), Draft(data), list(brute.plans(data))
    for key in rng.sample(list(term.classes), 2):
        if all(one.class_key != key for one in draft.meetings) and (places := draft.places(*key)):
            new = rng.choice(places[: len(places) // 2 + 1]).meeting
            draft.place(*key, new.day, new.start, new.room, new.weeks)

    def has_plan(meetings):
        return any(set(map(brute.of_meeting, meetings)) <= set(plan) for plan in plans)

    decided, outcome = draft.decided, draft.plan_rest()
    assert outcome.status == ("solved" if has_plan(decided) else "infeasible"), seed
    assert draft.decided == decided
    if outcome.status == "solved":
        assert sorted(brute.of_plan(draft)) in map(sorted, plans)
    else:
        assert set(outcome.clash) <= decided
        assert not has_plan(outcome.clash)
    seen[outcome.status, bool(outcome.clash)] += 1


def test_planning_the_rest_keeps_the_decisions_or_names_those_that_clash():
    seen = Counter()
    for seed in range(40):
        if brute.has_plan(tiny.instance(seed)) or seed % 8 == 0:
            check_planning_the_rest(seed, seen)
    assert min(seen["solved", False], seen["infeasible", True], seen["infeasible", False]) >= 2
