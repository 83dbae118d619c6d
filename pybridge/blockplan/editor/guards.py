"""Keeps other web pages away from the editor, which has no login."""

from __future__ import annotations

from flask import Flask, Response, request
from werkzeug.exceptions import Forbidden

_HEADERS = {
    # Grids place their bars with `style` attributes.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask, port: int) -> None:
    suffix = "" if port == 80 else f":{port}"
    hosts = {f"127.0.0.1{suffix}", f"localhost{suffix}"}

    @app.before_request
    def refuse_strangers() -> None:
        # A page elsewhere can point its own host name at this machine.
        host = request.headers.get("Host", "").lower()
        if host not in hosts:
            raise Forbidden(f"The editor answers only at http://127.0.0.1{suffix}/.")
        own_origin = request.headers.get("Origin") in (None, f"http://{host}")
        own_site = request.headers.get("Sec-Fetch-Site") in (None, "none", "same-origin")
        by_link = request.path == "/" and request.headers.get("Sec-Fetch-Dest") == "document"
        if not (own_origin and (own_site or by_link)):
            raise Forbidden("The editor does not answer other web pages.")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
