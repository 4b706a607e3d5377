"""Has a server process's many threads share a few connections to PostgreSQL."""

from django.db import connection

MOST_CONNECTIONS = 8
WAIT_SECONDS = 10


def use_a_pool() -> None:
    """Only in a server process, after it has forked: a pool has threads of its own, which a fork would lose."""
    if connection.vendor != "postgresql":
        return
    # A short reconnect_timeout keeps the pool from backing off for minutes after the database is back.
    pool = {"min_size": 1, "max_size": MOST_CONNECTIONS, "timeout": WAIT_SECONDS, "reconnect_timeout": 1}
    connection.settings_dict["OPTIONS"]["pool"] = pool
    connection.settings_dict["CONN_MAX_AGE"] = 0
