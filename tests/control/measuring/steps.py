"""What these tests do to a street, and read from its database."""

from throughband.control.operations import editing
from throughband.store import measures, states
from throughband.store.measure_tables import measures as measure_rows

DAY = 86_400


def rows(street):
    return street.centre.storage.database.read(lambda db: sorted(map(tuple, db.execute(measure_rows.select()))))


def quarters(street):
    return measures.quarters_from((row[0], row[-1]) for row in rows(street))


def actions(street):
    return [each.action for each in street.centre.storage.database.read(states.list_actions, street.state().id)]


async def later(street, days):
    street.clock.advance(days * DAY)
    await street.settle()


async def retime(street, **how):
    edit = await editing.retime(street.centre, "street", "day", {"method": "delay"}, **how)
    return await editing.apply(street.centre, edit, "engineer")
