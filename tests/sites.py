"""Runs the real `ratebook` command on a data folder of its own."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import urlopen

MANAGE = Path(__file__).parent.parent / "manage.py"
PASSWORD = "a password for tests"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Site:
    command = (sys.executable, MANAGE)

    def __init__(self, folder, **env):
        self.folder = Path(folder)
        inherited = {k: v for k, v in os.environ.items() if k not in ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")}
        self.env = inherited | {"RATEBOOK_HOME": str(folder)} | env

    def run(self, *arguments, check=True, **env):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(command, env=self.env | env, capture_output=True, text=True, timeout=600)
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def python(self, code):
        return self.run("shell", "--no-imports", "-c", code).stdout

    @contextmanager
    def serving(self, *arguments):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        command = [*self.command, "serve", "--port", str(port), *arguments]
        server = subprocess.Popen(command, env=self.env, stdout=subprocess.DEVNULL)
        self.pid = server.pid
        try:
            self._wait_for(server)
            yield self
        finally:
            server.send_signal(2)
            server.wait(60)

    def _wait_for(self, server):
        deadline = time.monotonic() + 180
        while server.poll() is None and time.monotonic() < deadline:
            try:
                return urlopen(f"{self.url}/healthz", timeout=60).close()
            except OSError:
                time.sleep(0.2)
        raise AssertionError("The server did not start.")

    def sign_in(self, page, username="admin"):
        page.goto(f"{self.url}/login/")
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("button", name="Sign out").wait_for()
