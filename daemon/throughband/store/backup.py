"""A consistent copy of a SQLite database, which may be in use and of any format."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from throughband.errors import StoreError


def back_up(source: Path, target: Path) -> None:
    """`target` appears only when it is whole, verified and on disk. It needs no `-wal` file beside it."""
    try:
        with TemporaryDirectory(prefix=".backup-", dir=target.parent) as folder:
            draft = Path(folder, target.name)
            with (
                closing(sqlite3.connect(f"{source.absolute().as_uri()}?mode=rw", uri=True, timeout=8)) as original,
                closing(sqlite3.connect(draft)) as copy,
            ):
                original.backup(copy)
                copy.execute("PRAGMA journal_mode=DELETE")
                if (verdict := copy.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
                    raise sqlite3.DatabaseError(f"it is damaged ({' '.join(verdict.split())})")
            with draft.open("r+b") as file:
                os.fsync(file.fileno())
            shutil.copymode(source, draft)
            draft.replace(target)
    except (sqlite3.Error, OSError) as error:
        cause = getattr(error, "strerror", None) or error
        raise StoreError(f"the database {source} cannot be backed up to {target}: {cause}.") from None
