import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from manual.content import Content


def test_requests_that_arrive_together_share_one_build(sample):
    content, builds = Content(sample), []

    def build():
        builds.append(content.keep("part of it", object))
        time.sleep(0.05)
        return object()

    with ThreadPoolExecutor(4) as threads:
        built = set(threads.map(lambda _: content.keep("whole", build), range(4)))
    assert (len(built), len(builds)) == (1, 1)


def test_a_build_that_fails_is_tried_again(sample):
    content = Content(sample)
    with pytest.raises(ZeroDivisionError):
        content.keep("figure", lambda: 1 / 0)
    assert content.keep("figure", lambda: 2) == 2
