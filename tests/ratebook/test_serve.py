import os
import re
import signal
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.request import urlopen

import pytest

from tests.sites import MANAGE


def test_a_taken_port_is_refused_before_setup(sites):
    site = sites.on_sqlite()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = site.run("serve", "--port", port, check=False)
    assert done.returncode == 1 and f"Port {port} is in use" in done.stderr and done.stdout == ""


def test_it_serves_behind_a_tls_proxy_and_stops_cleanly_on_ctrl_c(small):
    env = small.env | {"RATEBOOK_URL": "https://rates.example.com", "RATEBOOK_REQUIRE_LOGON": "1"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen([sys.executable, MANAGE, "serve", "--port", "0"], env=env, **pipes) as server:
        try:
            browser = HTTPConnection("127.0.0.1", int(re.search(r"127.0.0.1:(\d+)", server.stdout.readline())[1]))

            def get(url, **headers):
                browser.request("GET", url, headers={"Host": "rates.example.com"} | headers)
                (response := browser.getresponse()).read()
                return response

            assert get("/login/?next=/").headers["Location"] == "https://rates.example.com/login/?next=/"
            assert get("/healthz").status == 200
            browser.request("HEAD", "/healthz")
            assert ((head := browser.getresponse()).status, head.read()) == (200, b"")
            secure = get("/login/", **{"X-Forwarded-Proto": "https"})
            assert "Secure" in secure.headers["Set-Cookie"] and secure.headers["Strict-Transport-Security"]
        finally:
            os.killpg(server.pid, signal.SIGINT)  # as a terminal does
        warnings = server.communicate(timeout=60)[1]
    assert server.returncode == 0
    assert (
        warnings == "RATEBOOK_REQUIRE_LOGON is not a setting and is ignored. Did you mean “RATEBOOK_REQUIRE_LOGIN”?\n"
    )


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux gives each worker a socket.")
def test_every_connection_is_answered_after_a_worker_dies(small):
    with small.serving() as site:

        def statuses():
            return {urlopen(f"{site.url}/healthz", timeout=60).status for _ in range(20)}

        assert statuses() == {200}
        newest = Path(f"/proc/{site.pid}/task/{site.pid}/children").read_text().split()[-1]
        os.kill(int(newest), signal.SIGKILL)
        while Path(f"/proc/{newest}").exists():
            time.sleep(0.05)
        assert statuses() == {200}
