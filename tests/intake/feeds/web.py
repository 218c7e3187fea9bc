"""A real HTTP server on loopback, which can be told to misbehave."""

import hashlib
import threading
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


@dataclass
class Request:
    path: str
    query: dict
    headers: dict
    status: int | None = None


class WebServer:
    def __init__(self, context=None):
        self.files = {}
        """By path: the content, or a function from the query to it."""
        self.script = []
        """Functions of the handler, which answer the next requests in place of `files`."""
        self.requests = []
        self.etags = True
        self.last_modified = None
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.web = self
        if context:
            self._server.socket = context.wrap_socket(self._server.socket, server_side=True)
        self.url = f"http{'s' if context else ''}://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def take(self):
        """Path and status of the requests since the last call."""
        taken, self.requests = self.requests, []
        return [(request.path, request.status) for request in taken]

    def close(self):
        self._server.shutdown()
        self._server.server_close()


def answer(status, body=b"", **headers):
    return lambda handler: handler.answer(status, body, {k.replace("_", "-"): v for k, v in headers.items()})


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        web, url = self.server.web, urlsplit(self.path)
        self.seen = Request(url.path, parse_qs(url.query), dict(self.headers))
        web.requests.append(self.seen)
        with suppress(ConnectionError):
            (web.script.pop(0) if web.script else _Handler.serve)(self)

    def serve(self):
        web = self.server.web
        body = web.files.get(self.seen.path)
        if body is None:
            return self.answer(404, b"<html>Not found</html>", {})
        body = body(self.seen.query) if callable(body) else body
        etag = f'"{hashlib.sha256(body).hexdigest()}"' if web.etags else None
        offered = {"If-None-Match": etag, "If-Modified-Since": web.last_modified}
        if any(value and self.headers[name] == value for name, value in offered.items()):
            return self.answer(304, b"", {})
        return self.answer(200, body, {"ETag": etag, "Last-Modified": web.last_modified})

    def answer(self, status, body, headers):
        self.seen.status = status
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass
