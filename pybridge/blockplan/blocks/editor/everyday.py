"""The everyday changes of block practicals: other bounds for some dates, absence and leave."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from blockplan.blocks.explain.edits import edited
from blockplan.blocks.explain.lookup import owner_record
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Edit
from blockplan.editor.everyday import Changed, Everyday
from blockplan.editor.fields import Fields
from blockplan.errors import DraftError
from blockplan.formats import limits
from blockplan.formats.scalars import BadValue, parse_number


class BlockEveryday(Everyday):
    """Reads the forms of html/blocks/editor/changes.html."""

    _instance: Instance

    def forms(self) -> dict[str, Callable[[Fields], Changed]]:
        return super().forms() | {"bound": self._bound, "absence": self._absence}

    def choices(self) -> dict[str, Any]:
        return super().choices() | {"owners": [name for name, _ in self._owners()]}

    def _owners(self) -> Iterator[tuple[str, Edit]]:
        """All that can have bounds, each with an edit that names it."""
        t, instance = self._words.t, self._instance
        for practical in instance.practicals:
            name, edit = practical.name, Edit("capacity", practical=practical.name)
            yield t("{name} (all sites)", name=name) if practical.sites else name, edit
            for ward in practical.sites:
                yield f"{name} ({ward.name})", replace(edit, site=ward.name)
        for site in instance.sites:
            yield t("{name} (all practicals)", name=site.name), Edit("capacity", site=site.name)
        for resource in instance.resources:
            yield resource.name, Edit("capacity", resource=resource.name)

    def _bound(self, fields: Fields) -> Changed:
        t, owners = self._words.t, list(self._owners())
        name, edit = owners[fields.number("owner", owners)]
        (dates, said), field = self._dates(fields), fields.text("field")
        try:
            n = 0 if field == "closed" else parse_number(fields.text("most"), 0, limits.NUMBER)
        except BadValue:
            raise DraftError(t("Give a whole number, from 0.")) from None
        edit = replace(edit, field="seats" if field == "seats" else "capacity", dates=(dates,))
        edits, about = [replace(edit, value=n)], {"owner": name, "dates": said}
        if n == 0:
            sentence = t("{owner} is closed, {dates}.", **about)
            # A closed ward can't be staffed either.
            owner = owner_record(self._instance, edit)
            if any(owner.daily("min_load", self._instance.timeline)):
                edits.append(replace(edit, field="min_load", value=0))
        elif field == "seats":
            sentence = t("Seats of {owner}, {dates}: {n}.", n=n, **about)
        else:
            sentence = t("Groups at once in {owner}, {dates}: {n}.", n=n, **about)
        return Changed(edited(self._instance, edits), sentence)

    def _absence(self, fields: Fields) -> Changed:
        t, group, (dates, said) = self._words.t, self._group(fields), self._dates(fields)
        about = {"group": self._words.group(group.name), "dates": said}
        if fields.text("field") == "leave":
            group = replace(group, leave=replace(group.leave, dates=(*group.leave.dates, dates)))
            return Changed(self._with_groups(group), t("{group} is on leave, {dates}.", **about))
        group = replace(group, away=(*group.away, dates))
        return Changed(self._with_groups(group), t("{group} is away, {dates}.", **about))
