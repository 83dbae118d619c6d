"""Whether a reason is true of the very groups, dates and numbers that it quotes.

A conflict has no plan, so any claim about all its plans would be true. Each claim is held against
something looser that does exist: the ways to take each practical by itself, or a group's rows.
"""

from support.brute.findings.across_groups import ACROSS_GROUPS
from support.brute.findings.claim import Claim
from support.brute.findings.one_group import ABOUT_EACH_GROUP


def is_true(instance, finding, past, whole):
    """`instance` has just the conflict's rules of `whole`. `past` tests for late choices."""
    claim = Claim(instance, finding, past, whole)
    if finding.needs is not None and finding.needs <= finding.has:
        return False
    if check := ABOUT_EACH_GROUP.get(finding.kind):
        return bool(claim.groups) and all(check(claim, group) for group in claim.groups)
    return any(ACROSS_GROUPS[finding.kind](claim, rows) for rows in claim.views())
