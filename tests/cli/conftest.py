import json
import logging
import subprocess
import sys
from dataclasses import dataclass

import pytest
import structlog

from throughband.cli.main import main


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def database(tmp_path, monkeypatch):
    monkeypatch.setenv("THROUGHBAND_DATABASE_URL", f"sqlite:///{tmp_path / 'centre.db'}")
    return tmp_path / "centre.db"


@pytest.fixture
def throughband(database, tmp_path, monkeypatch, capsys):
    """Runs a command in this process, and checks its exit status. A traceback fails the test."""

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        result = Result(ended.value.code, *capsys.readouterr())
        assert result.status == status, result.err
        return result

    monkeypatch.chdir(tmp_path)
    handlers = logging.root.handlers[:]
    yield run
    logging.root.handlers[:] = handlers
    structlog.reset_defaults()


@pytest.fixture
def start(database):
    """Starts a command that keeps running, and reads its output up to the line that says it is ready."""
    started = []

    def launch(*arguments, until=None):
        command = [sys.executable, "-m", "throughband", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        started.append(process)
        process.said = ""
        while until and until not in process.said:
            line = process.stdout.readline()
            assert line, process.said
            process.said += line
        return process

    yield launch
    for process in started:
        process.kill()
        process.communicate()
