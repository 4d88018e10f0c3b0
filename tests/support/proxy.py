"""A proxy on loopback that rewrites a server's JSON answers, as a later release might."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx


@contextmanager
def rewriting(server, rewrite):
    """The proxy's URL. `rewrite` changes each parsed answer in place."""

    class Forward(BaseHTTPRequestHandler):
        def forward(self):
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            answer = server.http.request(
                self.command, self.path, content=body, headers=httpx.Headers(dict(self.headers))
            )
            content = answer.content
            if "json" in answer.headers["content-type"]:
                rewrite(document := answer.json())
                content = json.dumps(document).encode()
            self.send_response_only(answer.status_code)
            self.send_header("Content-Type", answer.headers["content-type"])
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = do_DELETE = forward

    with ThreadingHTTPServer(("127.0.0.1", 0), Forward) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_port}"
        finally:
            proxy.shutdown()
