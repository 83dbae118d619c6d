"""Serves the editor on the loopback address, and nowhere else."""

from __future__ import annotations

import logging
import os
import socket
from collections.abc import Callable

from waitress.server import create_server

from blockplan.editor.app import MOST_BYTES, Editor
from blockplan.editor.session import Session
from blockplan.errors import Fault, InputError

HOST = "127.0.0.1"
# The same address each time lets an open tab find a server that was started again.
USUAL_PORT = 8462


def serve(session: Session, port: int | None, ready: Callable[[str], object]) -> None:
    """Run until Ctrl-C. `ready` gets the address as soon as it answers."""
    with listen(port) as listener:
        port = listener.getsockname()[1]
        editor = Editor(session, port)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            editor.app, sockets=[listener], threads=6, max_request_body_size=MOST_BYTES
        )
        try:
            ready(f"http://{HOST}:{port}/")
            server.run()
        finally:
            editor.close()


def listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((HOST, 0))
        message = f"The editor can't use port {port}: {os.strerror(error.errno or 0)}."
        raise InputError([Fault("", "", message, "Choose another with --port.")]) from None
