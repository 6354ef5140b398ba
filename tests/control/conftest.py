import pytest

from tests.control.street import Street, arterial
from throughband_adapters.simulated import forget_all


@pytest.fixture(autouse=True)
def new_controllers():
    forget_all()


@pytest.fixture
async def street(database_url):
    """At noon on a Monday. Whatever the test does, nothing outside the allowed set may be written."""
    async with Street(database_url) as street:
        await street.load(arterial())
        yield street
        for model in street.every_model():
            assert model.forbidden_writes((1, 2), clock=street.may_set_clocks) == []
