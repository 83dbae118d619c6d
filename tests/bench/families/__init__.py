"""Seeded instances, as the data of an instance file."""

from random import Random

from bench.families import curricula, mixed, mixed_curricula, scored, stress, typical

TYPICAL = {
    "term": typical.term,
    "days": typical.days,
    "year": typical.year,
    "residency": curricula.residency,
    "heads": curricula.heads,
}
STRESS = {
    "starts": stress.start_days,
    "minload": stress.min_load,
    "resources": stress.resources,
    "subsets": stress.subsets,
    "full": stress.no_slack,
    "fulldays": stress.no_free_day,
    "half": stress.half_free,
    "forty": stress.forty_practicals,
}
MIXED = {
    "small": mixed.small,
    "sites": mixed.sites,
    "curricula": mixed_curricula.curricula,
    "medium": mixed.medium,
}
SCORED = {"cover": scored.cover}
FAMILIES = TYPICAL | STRESS | MIXED | SCORED


def generate(family, seed, groups=None):
    """The same seed gives the same curriculum for any number of groups."""
    data = FAMILIES[family](Random(f"{family} {seed}"), groups)
    return {"title": f"{family}-{seed:02}" + (f"-{groups}" if groups else ""), **data}
