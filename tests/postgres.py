"""A real PostgreSQL server for the tests, on loopback, in a folder of its own."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg

from tests.needs import program


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Postgres:
    def __init__(self):
        self._control = program("pg_ctl", "postgresql", *sorted(Path("/usr/lib/postgresql").glob("*/bin"))[::-1])
        self._folder = tempfile.mkdtemp(prefix="throughband-postgres-")
        self._user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        self._count = 0
        self.port = free_port()
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run("initdb", "-o", "-U tests -A trust -E UTF8 --locale=C --no-sync")
        self._run("start", "-l", "log", "-o", f"-h 127.0.0.1 -p {self.port} -k '' -F")

    def new_database(self):
        self._count += 1
        with psycopg.connect(f"postgresql://tests@127.0.0.1:{self.port}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE test{self._count}")
        return f"postgresql://tests@127.0.0.1:{self.port}/test{self._count}"

    def close(self):
        self._run("stop", "-m", "immediate")
        shutil.rmtree(self._folder)

    def _run(self, *arguments):
        command = [self._control, "-D", self._folder, *arguments]
        subprocess.run(command, user=self._user, cwd=self._folder, check=True, stdout=subprocess.DEVNULL, timeout=120)
