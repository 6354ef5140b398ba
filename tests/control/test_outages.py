"""The database goes away, for real: a cut connection on PostgreSQL, and a full disk on SQLite."""

import resource
import signal
import socket
import threading
from contextlib import ExitStack, contextmanager, suppress

import pytest

from tests.control.street import Street, arterial
from tests.waiting import eventually
from throughband.control.field.controllers import FieldController
from throughband.errors import StoreError


class Cable:
    """A loopback relay to the database, which can be cut, or can stop carrying what it has open."""

    def __init__(self, port):
        self._port, self._sockets, self._whole = port, [], True
        self._hung = set()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    @contextmanager
    def cut(self):
        self._whole = False
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
        yield
        self._whole = True

    def hang(self):
        """As a proxy that has failed over: old connections take data and never answer, and new ones work."""
        self._hung.update(self._sockets)

    def close(self):
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
        self._listener.shutdown(socket.SHUT_RDWR)
        for each in (self._listener, *self._sockets):
            each.close()

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                if not self._whole:
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", self._port))
                self._sockets += [near, far]
                for pair in ((near, far), (far, near)):
                    pair[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._carry, args=pair, daemon=True).start()

    def _carry(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                if source not in self._hung:
                    sink.sendall(data)


@contextmanager
def full_disk():
    """No file of this process can be written past its first byte."""
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.fixture
def cable(postgres):
    cable = Cable(postgres.port)
    cable.url = postgres.new_database().replace(f":{postgres.port}/", f":{cable.port}/")
    yield cable
    cable.close()


@pytest.fixture(params=["full disk", "cut cable"])
def outage(request, tmp_path, capsys):  # capsys keeps the log in memory, off the full disk.
    if request.param == "full disk":
        return f"sqlite:///{tmp_path}/db", full_disk
    cable = request.getfixturevalue("cable")
    return cable.url, cable.cut


async def recovered(street, cycle):
    async def there():
        await street.tick(20)
        return street.outcomes()[-1][1] == "confirmed" and street.cycles() == [cycle] * 3

    await eventually(there)


async def test_the_sole_daemon_keeps_the_street_starts_nothing_and_recovers(outage):
    url, failing = outage
    async with Street(url, sole_daemon=True, lease=2) as street:
        await street.load(arterial())
        await street.until("15:30")
        written = street.staging_writes()
        with failing():
            await street.until("15:50")
            await eventually(lambda: not street.daemon.centre.lease.valid)
            street.model("S1").reboot()
            await street.until("17:00")
            with pytest.raises(StoreError):
                await street.push("event")
            assert (street.cycles(), street.staging_writes()) == ([90] * 3, written)
        await recovered(street, 120)
        assert street.outcomes() == [("day", "confirmed"), ("peak", "confirmed")]


async def test_an_activation_that_cannot_be_recorded_is_undone(outage, monkeypatch):
    url, failing = outage
    async with Street(url, sole_daemon=True) as street:
        await street.load(arterial())
        await street.until("15:59")
        command, seen = FieldController.command, []
        with ExitStack() as later:

            async def then_fail(station, value):
                await command(station, value)
                if street.cycles() == [120] * 3 and not seen:
                    seen.append(later.enter_context(failing()))

            monkeypatch.setattr(FieldController, "command", then_fail)
            await street.until("16:00")
            assert (seen, street.cycles()) == ([None], [90] * 3)
        await recovered(street, 120)
        assert street.outcomes() == [("day", "confirmed"), ("peak", "interrupted"), ("peak", "confirmed")]


async def test_one_of_several_daemons_writes_nothing_while_it_is_cut_off(cable):
    async with Street(cable.url, lease=2) as street:
        await street.load(arterial())
        await street.settle()
        with cable.cut():
            writes = [len(model.writes) for model in street.every_model()]
            await street.until("12:30")
            assert [len(model.writes) for model in street.every_model()] == writes
            assert street.cycles() == [None] * 3
        await recovered(street, 90)


async def test_connections_that_hang_are_given_up_for_new_ones(cable):
    async with Street(cable.url, lease=4) as street:
        await street.load(arterial())
        await street.settle()
        street.model("S1").reboot()
        cable.hang()
        try:
            await eventually(lambda: street.daemon.centre.lease.failure or not street.daemon.centre.lease.valid)
            assert street.daemon.centre.lease.failure, "the lease ran out, and nothing says so"

            async def restored():
                street.clock.advance(15)
                await street.daemon.tick()
                return street.cycles() == [90] * 3 and not street.daemon.centre.lease.failure

            await eventually(restored)
        except AssertionError:
            with cable.cut():  # Or the threads that hang would keep the test run from ending.
                raise
