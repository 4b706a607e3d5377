import threading

from ratebook.serving import turns


def started_beside_another(seconds_to_wait):
    """Whether a second request starts while the first is still going."""
    line, started = turns.Turns(), threading.Event()

    def second():
        with line.turn():
            started.set()

    with line.turn():
        threading.Thread(target=second).start()
        is_beside = started.wait(seconds_to_wait)
    assert started.wait(30)
    return is_beside


def test_a_request_waits_for_the_one_before(monkeypatch):
    monkeypatch.setattr(turns, "TURN_SECONDS", 60)
    assert not started_beside_another(0.2)


def test_a_long_request_holds_nobody_up():
    assert started_beside_another(30)
