"""Connections and transactions, on SQLite or PostgreSQL."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, Concatenate, Final, ParamSpec, TypeVar

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from throughband.errors import InputError, NoDatabaseError, StoreError
from throughband.store.backup import back_up
from throughband.store.watchdog import Watchdog

P = ParamSpec("P")
T = TypeVar("T")
Query = Callable[Concatenate[Connection, P], T]

HEAD: Final = "0004"
"""The newest migration. A database that has it opens without loading Alembic."""

POSTGRES_LIMITS: Final = {
    "connect_timeout": 4,
    "tcp_user_timeout": 8000,
    # A process that stalls inside a transaction must not keep its row locks from the one that takes over.
    "options": "-c statement_timeout=20000 -c idle_in_transaction_session_timeout=8000",
}


class Database:
    def __init__(self, url: str, *, create: bool = False) -> None:
        """Open a database and bring it up to date. With `create`, make it where there is none."""
        self.url = _parse(url)
        self.file = _file(self.url) if create else existing_file(url)
        # Threads that queue here do not fall into SQLite's sleep-and-retry, which is slow and unfair.
        self._writer: AbstractContextManager[Any] = threading.Lock() if self.file else nullcontext()
        with self._errors():
            if self.file:
                self.file.parent.mkdir(parents=True, exist_ok=True)
            self.engine = _engine(self.url)
            if not self.file:
                Watchdog(self.engine)
            if self.read(_version) != HEAD:
                self._migrate()

    @property
    def label(self) -> str:
        """The database's name for messages, without credentials."""
        return str(self.file or f"{self.url.host or 'localhost'}/{self.url.database}")

    def read(self, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        with self._errors(), self.engine.connect() as connection:
            return query(connection, *args, **kwargs)

    def write(self, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """Run a query in one transaction, which is on disk when this returns."""
        with self._transaction("FULL") as connection:
            return query(connection, *args, **kwargs)

    def jot(self, query: Query[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """The same for what a power cut may lose: locks, leases and observations."""
        with self._transaction("NORMAL") as connection:
            return query(connection, *args, **kwargs)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _transaction(self, synchronous: str) -> Iterator[Connection]:
        with (
            self._errors(),
            self._writer,
            self.engine.connect() as connection,
            connection.execution_options(synchronous=synchronous).begin(),
        ):
            yield connection

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (SQLAlchemyError, OSError) as error:
            cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
            raise StoreError(f"the database {self.label} cannot be used: {cause}") from error

    def _migrate(self) -> None:
        from alembic import command
        from alembic.config import Config
        from alembic.script import ScriptDirectory

        config = Config()
        config.set_main_option("script_location", "throughband_migrations:.")
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        # With foreign keys on, rebuilding a parent table on SQLite would touch its children.
        engine = _engine(self.url, foreign_keys=False)
        try:
            with engine.connect() as connection, connection.execution_options(synchronous="FULL").begin():
                if not self.file:
                    connection.execute(text("SET LOCAL statement_timeout = 0"))
                    connection.execute(text("SELECT pg_advisory_xact_lock(hashtext('throughband'))"))
                if (version := _version(connection)) not in (None, *known):
                    raise InputError(
                        f"the database {self.label} has format {version}, which is newer than this program. "
                        "Upgrade Throughband."
                    )
                if self.file and version not in (None, HEAD):
                    back_up(self.file, self.file.with_name(f"{self.file.stem}-format-{version}.db"))
                config.attributes["connection"] = connection
                command.upgrade(config, "head")
                if self.file and connection.execute(text("PRAGMA foreign_key_check")).first():
                    raise StoreError(f"the database {self.label} has rows that refer to nothing. It was not upgraded.")
        finally:
            engine.dispose()


def existing_file(url: str) -> Path | None:
    """The file of a SQLite database, without opening it. None for PostgreSQL."""
    if (file := _file(_parse(url))) and not file.exists():
        raise NoDatabaseError(f"there is no database at {file} yet. `throughband import FILE` makes it.")
    return file


def check_integrity(db: Connection) -> None:
    """Read a whole SQLite file for damage. PostgreSQL enforces its keys for every writer, and guards its own files."""
    if db.dialect.name == "sqlite":
        verdict = " ".join(str(db.execute(text("PRAGMA integrity_check(1)")).scalar()).split())
        if verdict == "ok" and (orphan := db.execute(text("PRAGMA foreign_key_check")).first()):
            verdict = f"a row of {orphan[0]} refers to a row of {orphan[2]} that is not there"
        if verdict != "ok":
            raise StoreError(f"the database {db.engine.url.database} is damaged: {verdict}. Restore a backup.")


def _file(url: URL) -> Path | None:
    return Path(url.database or "").absolute() if url.get_backend_name() == "sqlite" else None


def _parse(text: str) -> URL:
    advice = "Use sqlite:////path/to/file.db or postgresql://user@host/name."
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise InputError(f"database_url cannot be read. {advice}") from None
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.drivername not in ("sqlite", "sqlite+pysqlite") or url.database in (None, "", ":memory:"):
        raise InputError(f"database_url names neither a SQLite file nor a PostgreSQL database. {advice}")
    return url


def _engine(url: URL, *, foreign_keys: bool = True) -> Engine:
    if url.get_backend_name() != "sqlite":
        limits = {key: value for key, value in POSTGRES_LIMITS.items() if key not in url.query}
        try:
            return create_engine(url, connect_args=limits, pool_timeout=8, hide_parameters=True)
        except ImportError:
            raise InputError('PostgreSQL needs the extra: run pip install ".[postgres]" in the checkout.') from None
    engine = create_engine(url, connect_args={"timeout": 8}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def set_up(driver: Any, _: Any) -> None:
        driver.isolation_level = None
        driver.execute("PRAGMA journal_mode=WAL")
        driver.execute(f"PRAGMA foreign_keys={'ON' if foreign_keys else 'OFF'}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes the lock at once. One that reads first and upgrades later would fail instead of waiting.
        if synchronous := connection.get_execution_options().get("synchronous"):
            connection.exec_driver_sql(f"PRAGMA synchronous={synchronous}")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if synchronous else "BEGIN")

    return engine


def _version(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()
