"""The editor's routes. They serve its own page, and are no interface for other programs."""

from __future__ import annotations

import base64
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from typing import Any

from flask import Flask, Response, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import BadRequest, HTTPException, NotFound
from werkzeug.utils import secure_filename

from blockplan import files
from blockplan.blocks.draft import DraftError
from blockplan.blocks.draft.file import to_text
from blockplan.editor.guards import guard
from blockplan.editor.lanes import Lanes
from blockplan.editor.notices import Notice
from blockplan.editor.planning import Planning
from blockplan.editor.session import RefusedError, Session
from blockplan.editor.steps import SETTLING, Fields, Steps
from blockplan.errors import BlockplanError, InputError
from blockplan.publishing.templates import environment, stylesheet

MOST_BYTES = 30 * 2**20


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
        app.get("/editor/<name>")(self._asset)
        app.get("/site/<path:name>")(self._exported_file)
        app.get("/draft.json")(self._copy)
        # Only a page of this origin can post JSON without the browser's asking first.
        app.post("/api/state")(self._state)
        app.post("/api/step")(self._step)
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
            return (
                environment(session.words.language)
                .get_template("editor/page.html")
                .render(
                    title=session.draft.instance.title or session.settings.instance.name,
                    file=session.settings.draft.name,
                    grid=session.view.grid,
                    pieces=state["pieces"],
                    state=state | {"pieces": {}},
                )
            )

    def _stylesheet(self) -> ResponseReturnValue:
        return Response(stylesheet(), mimetype="text/css")

    def _asset(self, name: str) -> ResponseReturnValue:
        # The system's own table of types can be wrong, and a browser then refuses a module.
        types = {".js": "text/javascript", ".css": "text/css"}
        if (mimetype := types.get(PurePath(name).suffix)) is None:
            raise NotFound
        return send_from_directory(files.data_dir("html") / "editor", name, mimetype=mimetype)

    def _exported_file(self, name: str) -> ResponseReturnValue:
        if not self._exported:
            raise NotFound
        return send_from_directory(self._session.settings.out.absolute(), name)

    def _copy(self) -> ResponseReturnValue:
        with self._session.lock:
            return Response(to_text(self._session.draft.to_dict()), mimetype="application/json")

    def _fields(self) -> Fields:
        return Fields(request.get_json(), self._session.draft.instance)

    def _state_since(self, revision: str | None) -> dict[str, Any]:
        return self._session.state(revision) | {"planning": self._planning.state()}

    def _state(self) -> ResponseReturnValue:
        revision = self._fields().text("revision")
        with self._session.lock:
            self._session.look_outside()
            return self._state_since(revision)

    def _change(self, change: Callable[[Fields], object]) -> ResponseReturnValue:
        """Every answer brings the tab up to date, also one that refuses."""
        session, fields = self._session, self._fields()
        revision = fields.text("revision")
        try:
            with session.lock:
                session.admit(revision, fields.data.get("step") in SETTLING)
                self._probe.set()
                change(fields)
            refusal, status = None, 200
        except RefusedError as error:
            refusal, status = Notice(str(error), "warn"), 409
        except BlockplanError as error:
            refusal, status = Notice(str(error), "warn"), 422
        except OSError as error:
            refusal, status = Notice(f"{error.filename}: {error.strerror}.", "bad"), 422
        self._planning.wait()
        with session.lock:
            told = {"refusal": refusal and session.view.notice(refusal)}
            return self._state_since(revision) | told, status

    def _step(self) -> ResponseReturnValue:
        def take(fields: Fields) -> None:
            self._session.take(Steps(self._session, fields).take)
            self._exported |= fields.data["step"] == "export"

        return self._change(take)

    def _plan(self) -> ResponseReturnValue:
        return self._change(lambda _: self._planning.start())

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

    def _places(self) -> ResponseReturnValue:
        """All places at once with no search, or the one at `start` with a search."""
        session = self._session
        with session.lock:
            fields, draft, view = self._fields(), session.draft, session.view
            if fields.text("revision") != session.revision or session.busy:
                return {"marks": None}
            key, start = fields.key(), fields.text_if_given("start")
            self._probe.set()
            self._probe = cancel = threading.Event()
        try:
            practical = draft.instance.practicals[view.practicals[key[1]]]
            lanes = Lanes(view, practical, draft.unit(*key))
            if start is None:
                return {"marks": lanes.all_marks(draft.places(*key, search=False))}
            site, explain = fields.text_if_given("site"), fields.flag("explain")
            places = draft.places(*key, start, site, explain=explain, cancel=cancel)
        except DraftError as error:
            raise BadRequest(str(error)) from None
        return {"marks": None if cancel.is_set() else [lanes.mark(place) for place in places]}


def _plainly(error: HTTPException) -> ResponseReturnValue:
    return Response(f"{error.description}\n", error.code, mimetype="text/plain")
