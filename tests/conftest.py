import os

import pytest
from hypothesis import HealthCheck, settings

from tests.postgres import Postgres

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_state(tmp_path, monkeypatch):
    """Keep every test away from the user's own settings and database."""
    for name in [name for name in os.environ if name.startswith("THROUGHBAND_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.close()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'throughband.db'}"
    return request.getfixturevalue("postgres").new_database()
