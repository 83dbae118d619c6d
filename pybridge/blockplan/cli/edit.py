"""`blockplan edit`"""

from __future__ import annotations

import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

from blockplan import arguments
from blockplan.api import load, published
from blockplan.cli.options import add_instance, add_language, add_public
from blockplan.cli.terminal import Exit, is_interactive, say
from blockplan.editor.editing import Opener
from blockplan.editor.server import USUAL_PORT, serve
from blockplan.editor.session import Session
from blockplan.editor.settings import Settings, draft_of
from blockplan.errors import Fault, InputError
from blockplan.formats.dates import parse_date
from blockplan.formats.scalars import BadValue
from blockplan.formats.sources import Source
from blockplan.publishing.termination import undone_on_termination


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add = parser.add_argument
    add("--from", dest="previous", type=Path, metavar="PLAN", help="start from this plan")
    add("--draft", type=Path, metavar="JSON", help="where the work is kept (beside FILE)")
    add("--out", type=Path, default="out", metavar="DIR", help="where the site is exported (out)")
    add("--time-limit", type=float, default=60, metavar="S", help='of "Plan the rest" (60)')
    add("--today", metavar="DATE", help="what began before this day is kept (the real day)")
    add("--port", type=int, metavar="N", help=f"on 127.0.0.1 ({USUAL_PORT}, or any that is free)")
    add("--no-browser", action="store_true", help="only print the address")
    add_language(parser)
    add_public(parser)


def run(options: Namespace) -> int:
    instance = Path(options.file)
    settings = Settings(
        instance,
        options.draft or draft_of(instance),
        options.out,
        options.previous,
        options.language,
        arguments.seconds(options.time_limit),
        _today(options.today),
        options.public,
    )
    if options.previous is None:
        settings = replace(settings, previous=_published_plan(settings))
    port = None if options.port is None else arguments.whole_number("port", options.port, 0, 65535)

    def ready(address: str) -> None:
        print(address, flush=True)
        say(f"Every step is saved in {settings.draft}. Ctrl-C ends the editor.")
        if is_interactive() and not options.no_browser:
            # A browser in the terminal would not return before the server has answered it.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with suppress(KeyboardInterrupt), undone_on_termination():
        serve(Session(settings, opener(instance)), port, ready)
    return Exit.OK


def opener(instance: Path) -> Opener:
    if Source(instance, "an Instance").instance_kind == "weekly":
        from blockplan.weekly.editor.editing import WeeklyEditing

        return WeeklyEditing
    from blockplan.blocks.editor.editing import BlockEditing

    return BlockEditing


def _published_plan(settings: Settings) -> Path | None:
    """To go on from no draft, or from an older one, would reshuffle what has been published."""
    plan, draft = settings.out / "plan.json", settings.draft
    if not plan.is_file() or (draft.exists() and draft.stat().st_mtime >= plan.stat().st_mtime):
        return None
    if published(load(settings.instance), settings.out) is None:
        return None
    say(f"The published plan is {plan}.")
    return plan


def _today(typed: str | None) -> date | None:
    try:
        return None if typed is None else parse_date(typed)
    except BadValue as error:
        raise InputError([Fault("", "--today", *error.args)]) from None
