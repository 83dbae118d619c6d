"""The one table of sentences for rules. Conflicts, cures and the editor are worded from it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from blockplan.blocks.explain import bounds
from blockplan.blocks.explain.lookup import TABLES, named, stale
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.topic import Sentence, Topic
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Edit, Rule
from blockplan.calendar import DaySet
from blockplan.engine.terms import Term


class RuleText(NamedTuple):
    """`says` states the rule, and is all that a new rule needs; see `Topic.t` for its fields.

    `eased` is the cure that changes its figures; without one, a cure drops the rule. `dropped`
    says that in other words than "Drop this rule". `of` names the numbers in the rule's key, and
    `counts` is what its figures count.
    """

    says: Sentence
    eased: Sentence | None = None
    dropped: Sentence | None = None
    of: str = "practical"
    counts: str = ""


def _starts(topic: Topic) -> str:
    none = topic.stated == DaySet()
    return topic.t("{owner} may start on no day." if none else "{owner} starts only {stated}.")


def _not_after(topic: Topic) -> str:
    if topic.edit.value == topic.about.practical and len(topic.alike) == 1:
        return topic.t("Don’t ask that {owner} comes after itself.")
    return topic.t("Let {owner} come before {value} too.")


def _successors(topic: Topic) -> str:
    others = topic.say.any_of(topic.record.successors)
    if isinstance(topic.about, Edit):
        return topic.t("Don’t ask that {others} follows directly on {owner}.", others=others)
    return topic.t("{others} follows directly on {owner}.", others=others)


def _apart(topic: Topic) -> str:
    return " ".join(
        topic.t(
            "Two turns of {owner} are at least {time} apart."
            if gap.practical == topic.about.practical
            else "{owner} and {other} are at least {time} apart.",
            other=gap.practical,
            time=topic.say.amount(gap.length[1], gap.length[0]),
        )
        for gap in topic.stated
    )


def _closer(topic: Topic) -> str:
    other, say = topic.edit.other, topic.say
    gaps = [gap.length for gap in topic.stated if gap.practical == other]
    measure, _ = next((gap for gap in gaps if gap[1] > topic.number), ("days", 0))
    if other == topic.about.practical:
        both = topic.t("two turns of {owner}")
    else:
        both = say.listed([str(topic.about.practical), str(other)])
    if topic.number == 0:
        return say.t("Ask for no gap between {both}.", both=both)
    time = say.amount(topic.number, measure)
    return say.t("Shorten the gap between {both} to {time}.", both=both, time=time)


def _same_site(topic: Topic) -> str:
    if topic.stated == (topic.about.practical,):
        return topic.t("A group takes all its turns of {owner} at one site.")
    return topic.t("A group takes {owner} at the same site as {stated}.")


def _other_site(topic: Topic) -> str:
    if topic.edit.value == topic.about.practical and len(topic.alike) == 1:
        return topic.t("Let a group take its turns of {owner} at different sites.")
    return topic.t("Let a group take {owner} at another site than {value}.")


def _barred(topic: Topic) -> str:
    bars = [topic.say.owner(bar.practical, bar.site, None) for bar in topic.stated]
    return topic.t("{Who} is barred from {sites}.", sites=topic.say.listed(bars))


def _pins(topic: Topic) -> str:
    say, unit = topic.say, (topic.about.group, topic.about.practical)
    return " ".join(
        topic.t(
            "{Who} is pinned to start {owner} on {day}."
            if pin.start
            else "{Who} is pinned to {owner}.",
            owner=say.owner(pin.practical, pin.site, None),
            day=pin.start and say.date(pin.start),
        )
        for pin in say.instance.fixed
        if (pin.group, pin.practical) == unit
    )


def _unpin(topic: Topic) -> str:
    if when := topic.say.when(topic.edit.dates):
        return topic.t("Unpin {owner} for {who}: it can start {when}.", when=when)
    return topic.t("Unpin {owner} for {who}.")


def _past(topic: Topic) -> str:
    if topic.about.practical is None:
        return topic.t("Nothing new can start in the past for {who}.")
    return topic.t("{Who} has begun {owner}, which stays.")


def _take(topic: Topic) -> str:
    pool = named(topic.say.instance.electives, topic.about.pool)
    if topic.about.group is None:
        return topic.t("A group takes {n} from {owner}.", n=pool.take)
    return topic.t("{Who} takes {n} from {owner}.", n=dict(topic.stated).get(pool.name, pool.take))


RULES = {
    "capacity": RuleText(bounds.most_load, bounds.higher_load, counts="groups"),
    "seats": RuleText(bounds.most_load, bounds.higher_load, counts="students"),
    "min_load": RuleText(
        bounds.least_load, "Lower the minimum load of {owner} to {value} {when}.", counts="groups"
    ),
    "min_to_run": RuleText(
        "{owner} runs only if it has at least {stated} at a time.",
        "Let {owner} run even if it has only {value}.",
        counts="groups",
    ),
    "aligned": RuleText(
        "{owner} runs in aligned blocks: its groups start together or don’t overlap.",
        dropped="Let the groups of {owner} start at different times, not in aligned blocks.",
    ),
    "start_days": RuleText(bounds.start_days, bounds.other_start_days),
    "starts": RuleText(_starts, "Let {owner} also start {when}."),
    "no_start": RuleText("{owner} does not start {stated}.", "Let {owner} start {when} after all."),
    "max_leave": RuleText(
        "A turn of {owner} may have at most {stated} of leave.",
        "Let a turn of {owner} have up to {value} of leave.",
        counts="days",
    ),
    "min_days": RuleText(
        "A turn of {owner} needs at least {stated}, not counting leave and holidays.",
        "Let a turn of {owner} have as few as {value}.",
        counts="days",
    ),
    "after": RuleText("{owner} comes after {stated}.", _not_after),
    "requires": RuleText(
        "Who takes {owner} must have taken {stated}.",
        "Offer {owner} without {value} as a prerequisite.",
    ),
    "followed_by": RuleText(_successors, dropped=_successors),
    "apart": RuleText(_apart, _closer),
    "same_site": RuleText(_same_site, _other_site),
    "max_per_group": RuleText(
        "A group takes at most {stated} at {owner}.",
        "Let a group take {value} at {owner}.",
        of="site",
        counts="practicals",
    ),
    "quota": RuleText(bounds.quota, bounds.wider_quota, of="quota"),
    "barred": RuleText(_barred, "Admit {who} to {owner}.", of="group"),
    "away": RuleText("{Who} is away {stated}.", "Have {who} attend {when} after all.", of="group"),
    "leave": RuleText(
        "{Who} is on leave {stated}, "
        "which may fill half of a turn unless max_leave says otherwise.",
        "Cancel the leave of {who} {when}.",
        of="group",
    ),
    "fixed": RuleText(_pins, dropped=_unpin, of="group practical"),
    "keep_before": RuleText(_past, of="group practical"),
    # These two always hold, so no conflict lists them.
    "times": RuleText(bounds.times, bounds.other_times, counts="units"),
    "take": RuleText(_take, "Let each group choose at most {value} from {owner}.", of="pool"),
}
"""In the order in which a conflict lists the rules of one practical."""


def rule_of(instance: Instance, key: Term) -> Rule:
    """The rule that a primitive's Why stands for. A whole rule term may stand for its key."""
    field, *subjects = key[1] if key[0] == "always" else key
    if isinstance(subjects[0], tuple):
        return Rule(field, **owner_names(instance, subjects[0]))
    return Rule(field, **_names(instance, RULES[field].of, subjects))


def owner_names(instance: Instance, owner: Term) -> dict[str, str]:
    """The names of a load's owner, by the keys that a rule has for them."""
    kind, *numbers = owner
    return _names(instance, "practical site" if kind == "ward" else kind, numbers)


def _names(instance: Instance, keys: str, numbers: Iterable[Term]) -> dict[str, str]:
    return {
        key: getattr(instance, TABLES[key])[number - 1].name
        for key, number in zip(keys.split(), numbers, strict=False)
        if isinstance(number, int)
    }


def rule_sentence(
    instance: Instance, rule: Rule, language: str = "en", part: str | None = None
) -> str:
    """What the rule says in this instance, with its figures or with this `part` of them."""
    say = Phrases(instance, language)
    if part and isinstance(says := _text(rule.rule).says, str):
        return Topic(say, [rule]).t(says, stated=part)
    return _stated(say, [rule])


def statements(say: Phrases, rules: Iterable[Rule]) -> Iterator[tuple[str, str]]:
    """Each with its field. Rules that say the same of several groups share a sentence."""
    alike: dict[tuple[str, str], list[Rule]] = defaultdict(list)
    for rule in rules:
        alike[_stated(say, [rule], ["?"]), rule.rule].append(rule)
    for (_, field), together in alike.items():
        yield _stated(say, together), field


def eased_sentence(say: Phrases, edits: Sequence[Edit]) -> str:
    """For edits of one rule. A rule that can be eased is never dropped."""
    text = _text(edits[0].field)
    topic = Topic(say, edits, text.counts)
    if cure := text.eased or text.dropped:
        return topic.word(cure)
    return say.t("Drop this rule: {rule}", rule=topic.word(text.says))


def _stated(say: Phrases, rules: Sequence[Rule], groups: Sequence[str] = ()) -> str:
    text = _text(rules[0].rule)
    return Topic(say, rules, text.counts, groups).word(text.says)


def _text(field: str) -> RuleText:
    if field not in RULES:
        raise stale(f"names the rule {field!r}, which there is not")
    return RULES[field]
