"""The ways in which the KeyboardInterrupt of a signal goes astray. Each sends SIGTERM to its own process."""

import signal
from contextlib import suppress
from pathlib import Path

from windstore.store.database import DatabaseError

ROOT = Path(__file__).parents[1]
WAYS = ("in_a_finaliser", "swallowed", "as_a_database_error", "as_an_import_error")


def in_a_finaliser():
    class Doomed:
        def __del__(self):
            signal.raise_signal(signal.SIGTERM)

    Doomed()


def swallowed():
    with suppress(BaseException):
        signal.raise_signal(signal.SIGTERM)


def as_a_database_error():
    """As psycopg does when its connection is being tested."""
    try:
        signal.raise_signal(signal.SIGTERM)
    finally:
        raise DatabaseError("can't change 'autocommit' now")


def as_an_import_error():
    """As compiled modules do, leaving no trace of the cause."""
    swallowed()
    raise ImportError("initialization failed")
