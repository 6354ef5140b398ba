import pytest

from tests.control.logged import wired_street
from tests.control.street import Street
from throughband_adapters.simulated import forget_all


@pytest.fixture
def sqlite(tmp_path):
    forget_all()
    return f"sqlite:///{tmp_path / 'throughband.db'}"


@pytest.fixture
async def street(sqlite, tmp_path):
    async with Street(sqlite, log_folder=tmp_path / "inbox") as street:
        await street.load(wired_street())
        await street.settle()
        yield street
