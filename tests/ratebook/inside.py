"""Runs a test's steps inside a site's own process, where commits, forks and kills are real."""

import os
import re
import signal
import traceback

from django.db import connection

WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE|CREATE|ALTER|DROP)\b")


def inside(site, steps, *arguments):
    """`steps` is a function at the top of a test module. A failed assertion in it fails the test."""
    return site.python(f"from {steps.__module__} import {steps.__name__} as f; f(*{list(map(str, arguments))})")


def killed(work, at, nth=1):
    """Does `work` in a child that gets SIGKILL right after its nth statement like `at`. False if it finished first."""

    def kill_after(execute, sql, *details):
        nonlocal nth
        result = execute(sql, *details)
        if re.match(at, sql) and (nth := nth - 1) == 0:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    connection.close()
    if (child := os.fork()) == 0:
        try:
            with connection.execute_wrapper(kill_after):
                work()
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return status != 0
