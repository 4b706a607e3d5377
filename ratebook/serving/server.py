"""The production server: gunicorn, on a socket that is opened here so that a refusal can be explained."""

import errno
import socket
import sys
from collections.abc import Callable
from typing import Any

from django.core.management import CommandError
from gunicorn.app.base import BaseApplication

from manual.printing.paper import use_a_press
from manual.printing.render_process import MOST_WAITING
from ratebook.serving.connection_pool import use_a_pool
from ratebook.serving.request_size import MAX_ADDRESS_BYTES
from ratebook.serving.turns import Turns

THREADS = MOST_WAITING + 8  # they start only as they are needed
SILENT_SECONDS = 300
KEPT_OPEN_SECONDS = 5  # longer than a broker's pause between answers


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            cause = f"Port {port} is in use. Stop what is using it, or choose another: ratebook serve --port {port + 1}"
        elif code == errno.EACCES:
            cause = f"This user may not listen on port {port}. Choose one above 1023 with --port."
        else:
            cause = f"Cannot listen on “{host}”: --host must be an address of this machine, such as 127.0.0.1."
        raise CommandError(cause) from None


def for_each_worker(listener: socket.socket, workers: int) -> list[socket.socket]:
    """Linux deals connections out among sockets on one port. On a shared socket, one worker takes most of a burst."""
    if sys.platform != "linux":
        return [listener]
    address, family = listener.getsockname(), listener.family
    listener.close()
    listeners = [socket.create_server(address, family=family, reuse_port=True) for _ in range(workers)]
    for each in listeners:
        # Browsers open spare connections, and each silent one would hold a thread for five seconds.
        each.setsockopt(socket.IPPROTO_TCP, socket.TCP_DEFER_ACCEPT, SILENT_SECONDS)
    return listeners


def _take_a_socket(arbiter: Any, worker: Any) -> None:
    """A worker that replaces a dead one takes over its socket, with the connections waiting there."""
    taken = [running.sockets[0] for running in arbiter.WORKERS.values()]
    worker.sockets = [min(arbiter.LISTENERS, key=taken.count)]


def _equip(arbiter: Any, worker: Any) -> None:
    use_a_pool()
    use_a_press()


class Server(BaseApplication):
    def __init__(
        self, application: Any, listeners: list[socket.socket], workers: int, on_exit: Callable[[], None]
    ) -> None:
        self.application, self.turns = application, Turns()
        self.options = {
            "bind": [f"fd://{listener.detach()}" for listener in listeners],
            "pre_fork": _take_a_socket,
            "post_fork": _equip,
            "on_exit": lambda arbiter: on_exit(),
            "workers": workers,
            "threads": THREADS,
            "keepalive": KEPT_OPEN_SECONDS,
            "loglevel": "warning",
            "proc_name": "ratebook",
            "limit_request_line": MAX_ADDRESS_BYTES,
            "forwarder_headers": "",  # no request header may move the site's paths
            "control_socket_disable": True,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:  # older gunicorns have no control socket
                self.cfg.set(name, value)

    def load(self) -> Any:
        return self._answer

    def _answer(self, environ: dict[str, Any], start_response: Any) -> Any:
        """Django answers HEAD with a body, and gunicorn would log a warning at each poll of a monitor."""
        with self.turns.turn():
            response = self.application(environ, start_response)
        if environ["REQUEST_METHOD"] != "HEAD":
            return response
        response.close()
        return []
