"""The tables, and a connection to them that migrates on first use and survives an outage."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from alembic import command
from alembic.config import Config

from ringfence.errors import Unavailable
from ringfence.settings import Settings

logger = logging.getLogger(__name__)
metadata = sa.MetaData()

# Times are seconds since 1970, which mean the same in every database and time zone.
jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("owner", sa.String(64), nullable=False),
    sa.Column("kind", sa.String(64), nullable=False),
    sa.Column("status", sa.String(16), nullable=False),
    sa.Column("seed", sa.BigInteger),
    sa.Column("version", sa.String(32), nullable=False),
    sa.Column("chunk_count", sa.Integer, nullable=False),
    sa.Column("chunks_done", sa.Integer, nullable=False),
    sa.Column("seconds_used", sa.Double, nullable=False),
    sa.Column("created", sa.Double, nullable=False),
    sa.Column("started", sa.Double),
    sa.Column("updated", sa.Double, nullable=False),
    sa.Column("finished", sa.Double),
    sa.Column("error", sa.Text),
    sa.Column("idempotency_key", sa.String(255)),
    sa.Column("fingerprint", sa.String(64), nullable=False),
    sa.Column("runner", sa.String(32)),
    sa.Column("lease_until", sa.Double, nullable=False),
    sa.UniqueConstraint("owner", "idempotency_key", name="one_job_per_key"),
    sa.Index("jobs_by_owner", "owner", "id"),
    sa.Index("jobs_by_status", "status", "lease_until"),
    sa.Index("jobs_by_end", "finished"),
)

# Large values live apart from the row that every poll reads and every chunk updates.
blobs = sa.Table(
    "blobs",
    metadata,
    sa.Column("job_id", sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("part", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("data", sa.LargeBinary, nullable=False),
)
# Parts from 0 up are chunks.
REQUEST, RESULT = -1, -2

_LOCK_KEY = 0x72696E67
_OUTAGES = sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.TimeoutError, OSError


def _engine(settings: Settings) -> sa.Engine:
    if settings.database_url:
        url = sa.make_url(settings.database_url)
    else:
        url = sa.URL.create("sqlite", database=str(settings.data_dir / "jobs.sqlite"))
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite":
        timeouts = {"connect_timeout": 3, "tcp_user_timeout": 5000}
        return sa.create_engine(url, pool_pre_ping=True, pool_timeout=3, connect_args=timeouts)

    engine = sa.create_engine(url, pool_timeout=3, connect_args={"timeout": 3})

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _: Any) -> None:
        for pragma in ("journal_mode=WAL", "foreign_keys=ON", "journal_size_limit=67108864"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def exclude_others(connection: sa.Connection) -> None:
    """Make this transaction wait for any other that has called this, in any process."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_LOCK_KEY)))


class Database:
    def __init__(self, settings: Settings) -> None:
        self._engine = _engine(settings)
        self._folder = None if settings.database_url else settings.data_dir
        self._migrated, self._reachable, self._lock = False, True, threading.Lock()

    def _migrate(self) -> None:
        if not self._lock.acquire(timeout=3):
            raise TimeoutError("another thread is migrating the database")
        try:
            if self._migrated:
                return
            if self._folder:
                self._folder.mkdir(parents=True, exist_ok=True)
            with self._engine.begin() as connection:
                exclude_others(connection)
                config = Config(attributes={"connection": connection})
                scripts = str(Path(__file__).with_name("migrations"))
                config.set_main_option("script_location", scripts.replace("%", "%%"))
                command.upgrade(config, "head")
            self._migrated = True
        finally:
            self._lock.release()

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        try:
            if not self._migrated:
                self._migrate()
            with self._engine.begin() as connection:
                yield connection
        except _OUTAGES as error:
            if self._reachable:
                logger.error("the job database is unavailable: %s", getattr(error, "orig", error))
            self._reachable = False
            raise Unavailable("the job database cannot be reached; try again shortly") from error
        self._reachable = True

    def close(self) -> None:
        self._engine.dispose()
