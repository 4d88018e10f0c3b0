"""Jobs as a runner sees them. It holds each on a lease, which passes on if it stops renewing.

Losing a lease wrongly costs only time: chunks are deterministic, and a runner's writes count
only while the job is still its own.
"""

import secrets
import time
from dataclasses import dataclass

import sqlalchemy as sa

from ringfence.jobs.database import REQUEST, RESULT, Database, blobs, jobs
from ringfence.jobs.store import blob, drop_chunks, unfinished
from ringfence.settings import Settings
from ringfence_schemas.problems import Problem
from ringfence_schemas.version import __version__


@dataclass(frozen=True)
class Claim:
    id: str
    kind: str
    chunk_count: int
    done: frozenset[int]
    seconds_used: float


class Leases:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database, self._name = database, secrets.token_hex(16)
        self.seconds, self._retention = settings.job_lease_seconds, settings.job_retention_seconds
        self._mine = sa.and_(jobs.c.runner == self._name, unfinished)

    def claim(self, held: list[str]) -> Claim | None:
        """Take the oldest job that nobody holds."""
        now = time.time()
        free = sa.and_(unfinished, jobs.c.lease_until < now, jobs.c.id.not_in(held))
        with self._database.transaction() as db:
            row = db.execute(jobs.select().where(free).order_by(jobs.c.id).limit(1)).first()
            if row is None:
                return None
            take = jobs.update().where(jobs.c.id == row.id, free)
            lease = {"runner": self._name, "lease_until": now + self.seconds}
            running = {"status": "running", "started": row.started or now, "updated": now}
            if not db.execute(take.values(lease | running)).rowcount:
                return None
            if row.version != __version__:
                # Another release's chunks may be laid out differently, so do them again.
                drop_chunks(db, row.id)
                again = {"version": __version__, "chunks_done": 0}
                db.execute(jobs.update().where(jobs.c.id == row.id).values(again))
            parts = sa.select(blobs.c.part).where(blobs.c.job_id == row.id, blobs.c.part >= 0)
            done = frozenset(db.execute(parts).scalars())
            return Claim(row.id, row.kind, row.chunk_count, done, row.seconds_used)

    def still_held(self) -> set[str]:
        with self._database.transaction() as db:
            return set(db.execute(sa.select(jobs.c.id).where(self._mine)).scalars())

    def renew(self, held: list[str]) -> None:
        self._extend(held, time.time() + self.seconds)

    def release(self, held: list[str]) -> None:
        self._extend(held, 0)

    def _extend(self, held: list[str], until: float) -> None:
        with self._database.transaction() as db:
            db.execute(
                jobs.update().where(self._mine, jobs.c.id.in_(held)).values(lease_until=until)
            )

    def request(self, job_id: str) -> bytes | None:
        with self._database.transaction() as db:
            return blob(db, job_id, REQUEST)

    def chunks(self, job_id: str) -> list[bytes]:
        query = sa.select(blobs.c.data).where(blobs.c.job_id == job_id, blobs.c.part >= 0)
        with self._database.transaction() as db:
            return list(db.execute(query.order_by(blobs.c.part)).scalars())

    def save_chunk(self, job_id: str, index: int, data: bytes, seconds_used: float) -> bool:
        """False if the job is no longer this runner's. Safe to repeat."""
        this = jobs.update().where(jobs.c.id == job_id, self._mine)
        with self._database.transaction() as db:
            if not db.execute(this.values(updated=time.time(), seconds_used=seconds_used)).rowcount:
                return False
            if blob(db, job_id, index) is None:
                db.execute(blobs.insert().values(job_id=job_id, part=index, data=data))
                db.execute(this.values(chunks_done=jobs.c.chunks_done + 1))
            return True

    def finish(self, job_id: str, outcome: bytes | Problem) -> bool:
        """False if the job is no longer this runner's."""
        now, failed = time.time(), isinstance(outcome, Problem)
        end = jobs.update().where(jobs.c.id == job_id, self._mine)
        end = end.values(status="failed" if failed else "successful", finished=now, updated=now)
        if isinstance(outcome, Problem):
            end = end.values(error=outcome.model_dump_json())
        with self._database.transaction() as db:
            if not db.execute(end).rowcount:
                return False
            drop_chunks(db, job_id)
            if not failed:
                db.execute(blobs.insert().values(job_id=job_id, part=RESULT, data=outcome))
            return True

    def remove_expired(self) -> None:
        expired = jobs.c.finished < time.time() - self._retention
        with self._database.transaction() as db:
            if ids := db.execute(sa.select(jobs.c.id).where(expired).limit(500)).scalars().all():
                db.execute(jobs.delete().where(jobs.c.id.in_(ids)))
