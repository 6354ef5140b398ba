"""Deadlines for PostgreSQL connections.

After a proxy fails over, an old connection can take data and never answer. No timeout of libpq or of the server ends
that wait, so a thread shuts the socket.
"""

import os
import socket
import threading
import time
from contextlib import suppress
from typing import Any, Final

import structlog
from sqlalchemy import Connection, Engine, event
from sqlalchemy.exc import InvalidatePoolError

log = structlog.get_logger()

PING: Final = 3.0
QUERY: Final = 25.0
"""Longer than the server's own limit on a statement."""
LOOK: Final = 0.25


class Watchdog:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._deadlines: dict[Any, float] = {}
        self._lock = threading.Lock()
        self._watching = False
        event.listen(engine, "checkout", self._ping)
        event.listen(engine, "before_cursor_execute", self._before_query)
        event.listen(engine, "checkin", self._disarm)
        event.listen(engine, "invalidate", self._disarm)

    def _ping(self, driver: Any, *_: object) -> None:
        self._arm(driver, PING)
        try:
            self._engine.dialect.do_ping(driver)
        except self._engine.dialect.loaded_dbapi.Error as error:
            self._disarm(driver)
            # Every other connection of the same age is given up with it.
            raise InvalidatePoolError(str(error)) from error
        self._arm(driver, QUERY)

    def _before_query(self, connection: Connection, *_: object) -> None:
        self._arm(connection.connection.dbapi_connection, QUERY)

    def _arm(self, driver: Any, seconds: float) -> None:
        with self._lock:
            self._deadlines[driver] = time.monotonic() + seconds
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._watch, name="database watchdog", daemon=True).start()

    def _disarm(self, driver: Any, *_: object) -> None:
        with self._lock:
            self._deadlines.pop(driver, None)

    def _watch(self) -> None:
        """It ends when no connection is in use."""
        while True:
            time.sleep(LOOK)
            with self._lock:
                for driver in [each for each, deadline in self._deadlines.items() if deadline < time.monotonic()]:
                    del self._deadlines[driver]
                    self._shut(driver)
                if not self._deadlines:
                    self._watching = False
                    return

    def _shut(self, driver: Any) -> None:
        with (
            suppress(OSError, self._engine.dialect.loaded_dbapi.Error),
            socket.socket(fileno=os.dup(driver.fileno())) as channel,
        ):
            channel.shutdown(socket.SHUT_RDWR)
            log.warning("database connection hung, and was given up")
