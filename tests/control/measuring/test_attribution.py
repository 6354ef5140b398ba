"""What `impact` must not put down to a deployment."""

from dataclasses import replace

import pytest

from tests.control.logged import collect, wired_street
from tests.control.street import Street
from throughband.control.operations import modes
from throughband.control.operations.measuring.impact import impact
from throughband.planning.measure import measure_timing
from throughband_adapters.simulated import forget_all


@pytest.fixture
async def street(tmp_path):
    """It has been deployed since Monday noon, and has logs from the week before."""
    forget_all()
    async with Street(f"sqlite:///{tmp_path / 'throughband.db'}") as street:
        await street.load(wired_street())
        await street.settle()
        await collect(street, tmp_path, range(-7, -4))
        yield street


@pytest.mark.parametrize(
    ("shifts", "days", "warnings"), [((12, 12, 12), 3, 0), ((0, 0, 12), 3, 1), ((0, 25, 12), 0, 1)]
)
async def test_logs_of_other_offsets_count_only_where_the_wave_is_the_deployed_one(
    street, tmp_path, shifts, days, warnings
):
    corridor, settings = street.corridors["street"], street.active().timing.settings.items()
    moved = {key: replace(s, offset=(s.offset + by) % 90) for (key, s), by in zip(settings, shifts, strict=True)}
    await collect(street, tmp_path, range(3), timing=measure_timing(corridor, corridor.plan(), "filed", 90, moved))
    found = await impact(street.centre, "street", None)
    assert (len(found.impact.days_after), len(found.warnings)) == (days, warnings)


async def test_days_in_shadow_mode_do_not_count(street, tmp_path):
    deployment = street.active()
    street.clock.advance(86_400)
    await modes.set_mode(street.centre, "street", "shadow", "admin", "")
    await collect(street, tmp_path, range(3))
    assert len((await impact(street.centre, "street", deployment.id)).impact.days_after) == 1
