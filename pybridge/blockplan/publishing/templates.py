"""The Jinja environment of every page: the site, the editor and the comparison."""

from __future__ import annotations

from functools import cache, lru_cache, partial

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from blockplan import files
from blockplan.gaps import nearness
from blockplan.wording import Wording


@cache
def environment(language: str = "en") -> Environment:
    """Templates from html/, which see `language`, `stylesheet()` and the methods of `Wording`."""
    words = Wording(language)
    jinja = Environment(
        loader=FileSystemLoader(files.data_dir("html")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    jinja.globals.update(
        language=language,
        stylesheet=stylesheet,
        css_text=lru_cache(16)(_css_text),
        t=words.t,
        count=words.count,
        number=words.number,
        nearness=partial(nearness, words=words),
        group_title=words.group,
        region_name=words.region,
        month=words.month,
        weekday=words.weekday,
        day=words.day,
        # A large plan says the same few dates many thousand times.
        dates=lru_cache(4096)(words.dates),
        weeks=lru_cache(4096)(words.weeks),
        within_week=words.within_week,
    )
    return jinja


def _css_text(text: str) -> str:
    """For a string in a style sheet, with no character that means anything there or in HTML."""
    return "".join(c if c.isalnum() or c in " ,.:-" else f"\\{ord(c):x} " for c in text)


@cache
def stylesheet() -> Markup:
    """html/site.css, for a page that has to stand alone."""
    return Markup((files.data_dir("html") / "site.css").read_text(encoding="utf-8"))
