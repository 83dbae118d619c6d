"""The editor's routes. They serve its own page, and are no interface for other programs."""

from __future__ import annotations

import base64
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from flask import Flask, Response, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import BadRequest, HTTPException, NotFound
from werkzeug.utils import secure_filename

from blockplan import files
from blockplan.drafting.file import to_text
from blockplan.editor.fields import Fields
from blockplan.editor.guards import guard
from blockplan.editor.notices import Notice, Search, Step
from blockplan.editor.planning import Planning
from blockplan.editor.session import RefusedError, Session
from blockplan.errors import BlockplanError, DraftError, InputError
from blockplan.publishing.templates import environment, stylesheet

MOST_BYTES = 30 * 2**20
_SETTLING = ("keep_mine", "take_theirs")


class Editor:
    def __init__(self, session: Session, port: int) -> None:
        self._session = session
        self._planning = Planning(session)
        self._probe = threading.Event()
        self._exported = False
        self.app = app = Flask(__name__, static_folder=None)
        app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES
        guard(app, port)
        app.register_error_handler(HTTPException, _plainly)
        app.get("/")(self._page)
        app.get("/site.css")(self._stylesheet)
        for folder in "editor", *map(str, PurePosixPath(session.editing.template).parents[:-1]):
            app.get(f"/{folder}/<name>", endpoint=folder)(partial(self._asset, folder))
        app.get("/site/<path:name>")(self._exported_file)
        app.get("/draft.json")(self._copy)
        # Only a page of this origin can post JSON without the browser's asking first.
        app.post("/api/state")(self._state)
        app.post("/api/step")(self._step)
        app.post("/api/sheet")(self._sheet)
        app.post("/api/places")(self._places)
        app.post("/api/plan")(self._plan)
        app.post("/api/cancel")(self._cancel)
        app.post("/api/open")(self._open)

    def close(self) -> None:
        self._probe.set()
        self._planning.cancel()
        self._planning.wait(None)

    def _page(self) -> ResponseReturnValue:
        session = self._session
        with session.lock:
            session.look_outside()
            state = self._state_since(None)
            own = session.editing.page()
            template = environment(session.words.language).get_template(session.editing.template)
            return template.render(
                own,
                title=own["title"] or session.settings.instance.name,
                file=session.settings.draft.name,
                source=session.settings.instance.name,
                warnings=session.editing.warnings(),
                pieces=state["pieces"],
                state=state | {"pieces": {}},
            )

    def _stylesheet(self) -> ResponseReturnValue:
        return Response(stylesheet(), mimetype="text/css")

    def _asset(self, folder: str, name: str) -> ResponseReturnValue:
        # The system's own table of types can be wrong, and a browser then refuses a module.
        types = {".js": "text/javascript", ".css": "text/css"}
        if (mimetype := types.get(PurePosixPath(name).suffix)) is None:
            raise NotFound
        return send_from_directory(files.data_dir("html") / folder, name, mimetype=mimetype)

    def _exported_file(self, name: str) -> ResponseReturnValue:
        if not self._exported:
            raise NotFound
        return send_from_directory(self._session.settings.out.absolute(), name)

    def _copy(self) -> ResponseReturnValue:
        with self._session.lock:
            text = to_text(self._session.editing.draft.to_dict())
        return Response(text, mimetype="application/json")

    def _fields(self) -> Fields:
        return Fields(request.get_json())

    def _state_since(self, revision: str | None) -> dict[str, Any]:
        return self._session.state(revision) | {"planning": self._planning.state()}

    def _state(self) -> ResponseReturnValue:
        revision = self._fields().text("revision")
        with self._session.lock:
            self._session.look_outside()
            return self._state_since(revision)

    def _change(self, change: Callable[[Fields], Search | None]) -> ResponseReturnValue:
        """Every answer brings the tab up to date, also one that refuses."""
        session, fields = self._session, self._fields()
        revision = fields.text("revision")
        try:
            with session.lock:
                session.admit(revision, fields.data.get("step") in _SETTLING)
                self._probe.set()
                if search := change(fields):
                    self._planning.start(search)
            refusal, status = None, 200
        except RefusedError as error:
            refusal, status = Notice(str(error), "warn"), 409
        except BlockplanError as error:
            refusal, status = Notice(str(error), "warn"), 422
        except OSError as error:
            refusal, status = Notice(f"{error.filename}: {error.strerror}.", "bad"), 422
        self._planning.wait()
        with session.lock:
            told = {"refusal": session.pieces.notice(refusal)}
            return self._state_since(revision) | told, status

    def _step(self) -> ResponseReturnValue:
        return self._change(lambda fields: self._session.take(self._step_named(fields)))

    def _step_named(self, fields: Fields) -> Step:
        session, editing = self._session, self._session.editing
        steps: dict[str, Step] = {
            "undo": session.undo,
            "redo": session.redo,
            "offer": lambda: session.offered(fields)(),
            "export": self._export,
            "restart": session.restart,
            "keep_mine": lambda: session.settle(keep_mine=True),
            "take_theirs": lambda: session.settle(keep_mine=False),
            **{name: partial(step, fields) for name, step in editing.steps().items()},
        }
        if (name := fields.text("step")) not in steps:
            raise BadRequest("There is no such step.")
        return steps[name]

    def _export(self) -> Notice:
        t, out = self._session.words.t, self._session.settings.out
        self._session.editing.publish(self._session.settings)
        self._exported = True
        text = t(
            "The site, the calendars and the spreadsheets are in {folder}.", folder=out.absolute()
        )
        pages = {"index.html": t("Open the site"), "changes.html": t("What changed")}
        links = ((label, f"site/{name}") for name, label in pages.items() if (out / name).exists())
        return Notice(text, "good", links=tuple(links))

    def _plan(self) -> ResponseReturnValue:
        return self._change(lambda fields: self._session.editing.plan_rest(fields))

    def _cancel(self) -> ResponseReturnValue:
        self._fields()
        self._planning.cancel()
        self._planning.wait()
        return self._state()

    def _open(self) -> ResponseReturnValue:
        def load(fields: Fields) -> None:
            try:
                content = base64.b64decode(fields.text("content"), validate=True)
            except ValueError:
                raise BadRequest("The content is not base64.") from None
            with TemporaryDirectory() as folder:
                path = Path(folder, secure_filename(fields.text("name"))[-100:] or "plan")
                path.write_bytes(content)
                try:
                    self._session.take(lambda: self._session.replace_with(path))
                except InputError as error:
                    raise InputError(replace(f, file=path.name) for f in error.faults) from None

        return self._change(load)

    def _sheet(self) -> ResponseReturnValue:
        fields = self._fields()
        with self._session.lock:
            return self._session.editing.sheet(fields)

    def _places(self) -> ResponseReturnValue:
        """Asking ends the search for the question before, whose answer nobody waits for."""
        session, fields = self._session, self._fields()
        with session.lock:
            if fields.text("revision") != session.revision or session.busy:
                return {"marks": None}
            editing = session.editing
            self._probe.set()
            self._probe = cancel = threading.Event()
        try:
            marks = editing.marks(fields, cancel)
        except DraftError as error:
            if fields.text("revision") == session.revision and not cancel.is_set():
                raise BadRequest(str(error)) from None
            return {"marks": None}
        return {"marks": None if cancel.is_set() and "start" in fields.data else marks}


def _plainly(error: HTTPException) -> ResponseReturnValue:
    return Response(f"{error.description}\n", error.code, mimetype="text/plain")
