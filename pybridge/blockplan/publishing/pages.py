"""What the pages of both kinds of timetable share. The templates are in html/pages/."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from markupsafe import Markup

from blockplan import files
from blockplan.explain.report import Report
from blockplan.instances import CommonInstance, Member
from blockplan.plans import CommonPlan
from blockplan.publishing.names import natural_order
from blockplan.publishing.templates import environment, stylesheet
from blockplan.publishing.time_off import time_off
from blockplan.wording import Wording

# Up to so many links are all in sight. More are folded into ranges, longer ones if they are MANY.
FEW, MANY = 60, 240


class Link(NamedTuple):
    """`address` lacks the `.html`. A search finds the link by its `members` too."""

    name: str
    address: str
    members: Sequence[Member] = ()


class Directory:
    """Links to choose from, in the order given or, if they are not few, in `folds` by name."""

    def __init__(self, links: Iterable[Link]) -> None:
        self.links = list(links)
        self.has_members = any(link.members for link in self.links)
        self.folds: list[list[Link]] = []
        if len(self.links) > FEW:
            in_order = sorted(self.links, key=lambda link: natural_order(link.name))
            size = 25 if len(in_order) <= MANY else 100
            self.folds = [in_order[n : n + size] for n in range(0, len(in_order), size)]
        self.is_searched = bool(self.folds) or self.has_members


class CommonPages:
    """Fills the templates of html/<kind>/pages/, each of which sees `context`."""

    def __init__(
        self,
        instance: CommonInstance,
        plan: CommonPlan[Any],
        words: Wording,
        published: datetime,
        why: Report | None,
        **context: object,
    ) -> None:
        self._jinja = environment(words.language)
        self._folder = f"{instance.kind}/pages"
        self._context = {"instance": instance, "plan": plan, "why": why, **context}
        self.published = words.t(
            "Published {day}, {time}", day=words.day(published), time=f"{published:%H:%M}"
        )
        self._context |= {
            "published": self.published,
            "published_at": published.isoformat(timespec="minutes"),
        }
        self.time_off = time_off(instance, words)
        # The same on every page, of which there may be thousands.
        card = self._jinja.get_template("pages/time-off.html")
        self._context["time_off"] = Markup(card.render(self._context, entries=self.time_off))

    def _page(self, template: str, **context: object) -> str:
        page = self._jinja.get_template(f"{self._folder}/{template}.html")
        return page.render(self._context, **context)

    def no_plan(self, beside_site: bool) -> str:
        return self._page("no-plan", standalone=True, beside_site=beside_site, most=MANY)

    def _common_files(self, plan: CommonPlan[Any], groups: Directory) -> Iterator[tuple[str, str]]:
        yield "site.css", stylesheet()
        for script in ["agenda.js", "find.js"] if groups.is_searched else ["agenda.js"]:
            yield script, (files.data_dir("html") / "pages" / script).read_text(encoding="utf-8")
        if plan.moves is not None:
            yield "changes.html", self._page("changes", root="")
        if plan.score is not None:
            yield "score.html", self._page("score", root="")
        if self._context["why"]:
            yield "why.html", self._page("slack", root="")
