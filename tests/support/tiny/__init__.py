"""Seeded tiny instances that mix all rules on ragged calendars.

Random rules are added one by one to a frame that has plans. An even seed skips each rule that
leaves no plan; an odd seed stops at one, so that its instance is only just infeasible.
"""

import pickle
from functools import cache
from itertools import islice
from random import Random

from blockplan.files import write_atomically
from support import brute
from support.tiny.frames import random_frame
from support.tiny.rules import with_aims, with_rule

MOST_PLANS = 300

KINDS = {
    "plain": {},
    "sites": {"sites": True},
    "electives": {"electives": True},
    "both": {"sites": True, "electives": True},
    "curricula": {"curricula": True},
    "curricula-both": {"curricula": True, "sites": True, "electives": True},
}

# Drawing an instance takes longer than most tests of it. If this is set, they are kept there.
folder = None


def instance(seed, *, sites=False, electives=False, curricula=False, scored=False):
    """For an even seed it has 1 to MOST_PLANS plans, and for an odd seed none.

    `curricula` mixes in repeats, quotas, gaps, leave, history, head counts, months and other weeks.
    """
    return _kept(seed, sites, electives, curricula, scored)


@cache
def _kept(*key):
    if folder is None:
        return _drawn(*key)
    file = folder / "-".join(map(str, ("tiny", *key)))
    if not file.exists():
        write_atomically(file, pickle.dumps(_drawn(*key)))
    return pickle.loads(file.read_bytes())


def _drawn(seed, sites, electives, curricula, scored):
    random = Random(f"{seed} {sites} {electives} {scored}" + " curricula" * curricula)
    found = None
    while found is None:
        frame = random_frame(random, sites, electives, curricula)
        if seed % 50 == 49:
            found = None if brute.solvable(frame) else frame
        elif brute.solvable(frame):
            found = _tighten(random, frame, curricula, solvable=seed % 2 == 0)
    return with_aims(random, found) if scored else found


def planted(seed):
    """An instance and a plan of it. It has many more rules than others: all that the plan keeps."""
    random = Random(f"planted {seed}")
    while True:
        current = random_frame(random, seed % 2 == 1, seed % 3 == 2, curricula=True)
        rows = {group.name: brute.rows(current, group) for group in current.groups}
        if all(rows.values()):
            break
    units = [brute.unit(current, name, c) for name, own in rows.items() for c in random.choice(own)]
    for _ in range(random.choice([15, 30, 60])):
        if brute.is_plan(tighter := with_rule(random, current, curricula=True), units):
            current = tighter
    return current, units


def changed(original, seed):
    """The instance with one more rule that leaves it a plan, to be planned again."""
    random = Random(seed)
    while not brute.solvable(tighter := with_rule(random, original, curricula=True)):
        pass
    return tighter


def _tighten(random, current, curricula, solvable):
    least = random.randint(2, 7)
    # Most infeasible ones are to fail between the groups, not within one group's own row.
    plainly = random.random() < 0.2
    for tried in range(1, 25):
        tighter = with_rule(random, current, curricula)
        enough = tried >= least
        if brute.solvable(tighter):
            current = tighter
            if (
                solvable
                and enough
                and not list(islice(brute.tables(current), MOST_PLANS, MOST_PLANS + 1))
            ):
                return current
        elif not solvable and enough and (plainly or _is_subtle(tighter)):
            return tighter
    return None


def _is_subtle(infeasible):
    """Whether each group has a row, and no minimum falls on a day that nobody can serve."""
    if not all(brute.rows(infeasible, group) for group in infeasible.groups):
        return False
    return all(_can_meet_minimum(infeasible, p) for p in infeasible.practicals)


def _can_meet_minimum(infeasible, practical):
    served = {day for choice in brute.choices(infeasible, practical) for day in choice.days}
    return not practical.min_load or len(served) == len(infeasible.timeline.days)
