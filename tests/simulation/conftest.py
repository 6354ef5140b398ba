from importlib.util import find_spec

import pytest

from tests.needs import missing


@pytest.fixture(autouse=True)
def sumo():
    if find_spec("sumo") is None:
        missing("SUMO is not installed (the extra `sumo`)")
