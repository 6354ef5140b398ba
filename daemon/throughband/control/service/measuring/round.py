"""The daemon's slow round, beside its loop: the folder of logs, the retention, and proposals that are due."""

import asyncio
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Final

import structlog
from sqlalchemy import Connection

from throughband.control.field.centre import Centre
from throughband.control.service.measuring import collecting, proposing
from throughband.control.service.measuring.log_alarms import raise_alarms
from throughband.control.service.watch import log_alarms
from throughband.errors import InputError, StoreError, ThroughbandError
from throughband.formats.events.logs import logs_in
from throughband.store import measures, proposals, states
from throughband.store.measures import LogFile
from throughband.store.revisions import Revision

log = structlog.get_logger()

ACTOR: Final = "daemon"
FIRST_WAIT: Final = 5.0
AT_REST: Final = 10.0
"""Seconds since a file last changed. A newer one may still be being written."""
RECENT: Final = 14 * 86_400
MOST_FILES: Final = 500
MOST_BYTES: Final = 200 << 20


@dataclass(frozen=True)
class _File:
    size: int
    changed: int
    age: float

    def version(self, wiring: int | str) -> str:
        return f"{self.size} {self.changed} {wiring}"

    def is_news(self, known: LogFile | None, wiring: int) -> bool:
        """A recent one is read again once any log id or detector has changed."""
        if self.age < AT_REST or known is None:
            return self.age >= AT_REST
        return (
            known.version != self.version(wiring)
            if self.age < RECENT
            else not known.version.startswith(self.version(""))
        )


class MeasuringRound:
    def __init__(self, centre: Centre, mine: Callable[[], Iterable[Revision]]) -> None:
        """`mine` gives the corridors that this daemon runs."""
        self._centre, self._mine = centre, mine
        self._done: dict[int, datetime] = {}
        self._complaint, self._shared = "", list[str]()

    async def run(self) -> None:
        await asyncio.sleep(min(FIRST_WAIT, self._centre.settings.collect_interval))
        while True:
            with suppress(StoreError):  # The loop reports a database that is away.
                await self.once()
            await asyncio.sleep(self._centre.settings.collect_interval)

    async def once(self) -> None:
        if folder := self._centre.settings.log_folder:
            while await self._collect(folder.absolute()):
                pass
        if await self._centre.storage.read(measures.last_collected):
            await collecting.drop_expired(self._centre)
        for revision in list(self._mine()):
            await self._propose(revision)

    async def _collect(self, folder: Path) -> bool:
        """Some of the files that are new or have changed. They are read for every corridor, whoever runs it."""
        centre, known = self._centre, await self._centre.storage.read(measures.known_files)
        present = await centre.compute(partial(_files_in, folder, centre.clock.time()))
        self._complain("" if present is not None else f"log_folder {folder} is not a folder that can be read")
        if present is None:
            return False
        gone = [path for path in known if path not in present and Path(path).is_relative_to(folder)]
        owners = await self._owners()
        wiring = _checksum(owners)
        new = _some((path for path, file in present.items() if file.is_news(known.get(path), wiring)), present)
        if gone:
            await centre.storage.write(measures.note_files, dict.fromkeys(gone))
        if not new or not owners:
            return False
        wanted = {log_id: (revision.corridor, key) for log_id, (revision, key) in owners.items()}
        paths, now = [Path(path) for path in new], centre.clock.now()
        read = await centre.plan(partial(collecting.read_logs, paths, wanted, now.date(), strict=False))
        stored = 0
        for log_id, quarters in read.quarters.items():
            stored += await collecting.store(centre, *owners[log_id], quarters, dry_run=False)
        for revision in {owners[log_id][0].id: owners[log_id][0] for log_id in read.quarters}.values():
            log_alarms(revision.corridor.name, await raise_alarms(centre, revision))
        files = {p: LogFile(p, present[p].version(wiring), now, read.errors.get(Path(p), "")) for p in new}
        await centre.storage.write(measures.note_files, files)
        for cause in (*read.errors.values(), *read.notes):
            log.warning("a log was not collected whole", cause=cause)
        log.info("collected logs", files=len(new), quarters=stored, unknown_signals=read.others[:20])
        return True

    async def _owners(self) -> dict[str, tuple[Revision, str]]:
        """By log id. One that two corridors claim goes to neither."""
        claims = []
        for state in await self._centre.storage.read(states.all_states):
            with suppress(InputError):
                revision = await self._centre.storage.revision(state.revision_id)
                claims += [(each.log_id, revision, each.id) for each in revision.corridor.controllers if each.log_id]
        counts = Counter(log_id for log_id, _, _ in claims)
        shared = sorted(log_id for log_id, count in counts.items() if count > 1)
        if shared and shared != self._shared:
            log.warning("several corridors have one log_id, so its logs are not collected", log_ids=shared[:20])
        self._shared = shared
        return {log_id: (revision, key) for log_id, revision, key in claims if counts[log_id] == 1}

    async def _propose(self, revision: Revision) -> None:
        now = self._centre.clock.now()
        due = proposing.last_due(revision.corridor, now)
        if due is None or self._done.get(revision.corridor_id) == due:
            return
        if (names := await self._centre.storage.read(_plans_due, revision, due, now)) is not None:
            try:
                texts = await proposing.latest_logs(self._centre, revision)
                found = await proposing.propose(
                    self._centre, revision, texts, names, ACTOR, since=now - proposing.STALE
                )
            except StoreError:
                raise
            except ThroughbandError as error:
                log.error("no proposal could be made", corridor=revision.corridor.name, cause=str(error))
            else:
                for each in found:
                    log.info("measured a plan", corridor=revision.corridor.name, plan=each.plan, note=each.summary)
        self._done[revision.corridor_id] = due

    def _complain(self, complaint: str) -> None:
        if complaint and complaint != self._complaint:
            log.error("no logs are collected", cause=complaint)
        self._complaint = complaint


def _plans_due(db: Connection, revision: Revision, due: datetime, now: datetime) -> list[str] | None:
    """None where it has been done."""
    if any(at >= due for at in states.times_of(db, revision.corridor_id, proposing.ACTION)):
        return None
    dismissed = proposals.list_proposals(db, revision.corridor_id, "dismissed", 100)
    resting = {each.plan for each in dismissed if each.decided_at and now - each.decided_at < proposing.STALE}
    return [name for name in proposing.scheduled_plans(revision.corridor) if name not in resting]


def _files_in(folder: Path, now: float) -> dict[str, _File] | None:
    if not folder.is_dir():
        return None
    found = {}
    for path in logs_in(folder):
        with suppress(OSError, UnicodeError):
            stat = path.stat()
            found[str(path).encode().decode()] = _File(stat.st_size, stat.st_mtime_ns, abs(now - stat.st_mtime))
    return found


def _checksum(owners: Mapping[str, tuple[Revision, str]]) -> int:
    wired = [
        (log_id, revision.keys[key], revision.corridor.controller[key].detectors)
        for log_id, (revision, key) in sorted(owners.items())
    ]
    return zlib.crc32(repr(wired).encode())


def _some(paths: Iterable[str], present: Mapping[str, _File]) -> list[str]:
    chosen, size = list[str](), 0
    for path in paths:
        if len(chosen) >= MOST_FILES or size >= MOST_BYTES:
            break
        chosen.append(path)
        size += present[path].size
    return chosen
