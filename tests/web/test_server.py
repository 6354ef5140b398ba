import asyncio
import os
import socket
import ssl
import threading
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta
from functools import partial
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from structlog.testing import capture_logs

from benchmarks.delay_corridors import busy_arterial
from tests.control.street import DAILY, arterial
from tests.waiting import eventually
from tests.web.site import API, STREET, as_upload, failure, open_site
from throughband.control.operations import actions
from throughband.control.service import daemon
from throughband.corridor.schedule import Entry, Schedule
from throughband.errors import InputError, StoreError, ThroughbandError
from throughband.store import revisions
from throughband.web import backend, uploads

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest.fixture
def certificate(tmp_path):
    """A self-signed certificate for the loopback address, with its key in the same file."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string("CN=console")
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1))
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, path = serialization.Encoding.PEM, tmp_path / "console.pem"
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(signed.public_bytes(pem) + secret)
    return path


async def refusal(sqlite, **web):
    with pytest.raises(ThroughbandError) as caught:
        async with open_site(sqlite, **web):
            pass
    return caught.value


async def test_it_listens_on_loopback_unless_told_otherwise(site):
    assert site.url.startswith("http://127.0.0.1:")


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "192.0.2.1"])
async def test_any_other_address_is_refused_without_tls_or_a_proxy(sqlite, monkeypatch, host):
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("it tried to listen"))
    error = await refusal(sqlite, host=host)
    assert isinstance(error, InputError) and "web.tls_certificate" in str(error) and "web.trusted_proxies" in str(error)


async def test_it_serves_tls_with_secure_cookies(sqlite, certificate):
    async with open_site(sqlite, tls_certificate=certificate) as site:
        client = await site.client(verify=ssl.create_default_context(cafile=certificate))
        response = await client.get(await site.link("viewer"))
        assert response.url.scheme == "https" and "Secure" in response.headers["set-cookie"]


async def test_bad_tls_settings_and_a_taken_port_are_explained(sqlite, tmp_path):
    (junk := tmp_path / "junk.pem").write_text("not a certificate")
    assert "needs web.tls_certificate" in str(await refusal(sqlite, tls_key=junk))
    assert "not a matching pair" in str(await refusal(sqlite, tls_certificate=junk))
    assert "No such file" in str(await refusal(sqlite, tls_certificate=tmp_path / "absent.pem"))
    with socket.create_server(("127.0.0.1", 0)) as holder:
        assert "THROUGHBAND_WEB__PORT" in str(await refusal(sqlite, port=holder.getsockname()[1]))


async def test_it_answers_only_to_its_own_host_names(sqlite):
    async with open_site(sqlite, allowed_hosts=["Signals.example"]) as site:
        script = await site.script()
        for host in ("localhost:8480", "[::1]", "signals.EXAMPLE:443"):
            assert (await script.get(f"{API}/me", headers={"Host": host})).status_code == 200, host
        for host in ("other.example", "localhost.other.example", "[", ""):
            assert failure(await script.get(f"{API}/me", headers={"Host": host})) == (400, "bad_request"), host
            assert (await script.get("/sign-in", headers={"Host": host})).status_code == 400


async def test_health_and_metrics_follow_the_daemon(site, monkeypatch):
    monitor = await site.client()
    monkeypatch.setattr(daemon, "STUCK_LOOP", float("inf"))
    health = (await monitor.get("/healthz")).json()
    assert health.pop("tasks")["lease"]["running"]
    assert health == {"status": "ok", "fault": None, "database": "up"}
    metrics = (await monitor.get("/metrics")).text.splitlines()
    assert 'throughband_controllers{condition="in_step"} 3.0' in metrics
    assert 'throughband_deployments_total{outcome="confirmed"} 1.0' in metrics
    monkeypatch.setattr(daemon, "STUCK_LOOP", -1)
    stuck = await monitor.get("/healthz")
    assert (stuck.status_code, stuck.json()["status"]) == (503, "stuck")
    assert "The daemon is stuck" in (await (await site.session()).get("/")).text


async def test_a_lost_database_is_a_503_that_does_not_say_where_it_is(site, monkeypatch):
    script, session = await site.script(), await site.session()

    def away(*_, **__):
        raise StoreError("the database at db.internal does not answer.")

    monkeypatch.setattr(site.daemon.centre.storage.database, "read", away)
    await site.tick()
    api, page = await script.get(STREET), await session.get("/")
    assert (failure(api), page.status_code) == ((503, "unavailable"), 503)
    assert "db.internal" not in api.text + page.text
    assert (await script.get("/healthz")).json()["database"] == "down"
    assert "throughband_database_up 0.0" in (await script.get("/metrics")).text


async def test_a_fault_in_the_server_is_a_500_that_gives_nothing_away(site, monkeypatch):
    monkeypatch.setattr(actions, "preview", lambda *_: {}["a secret"])
    with capture_logs() as logs:
        response = await (await site.script()).post(f"{STREET}/push/preview", json={"plan": "day"})
    assert [(each["event"], each["route"]) for each in logs] == [("request failed", "preview_push")]
    assert failure(response) == (500, "internal") and "secret" not in response.text


async def test_the_schedule_and_pushes_go_on_while_uploads_pile_up(site, monkeypatch):
    script, let_go, held = await site.script("administrator"), threading.Event(), []
    parse = uploads.parse_with

    def endless(*args, **kwargs):
        held.append(True)
        let_go.wait(120)
        return parse(*args, **kwargs)

    monkeypatch.setattr(uploads, "parse_with", endless)
    requests = asyncio.gather(*(script.post(f"{API}/imports/preview", files=as_upload(arterial())) for _ in range(9)))
    try:
        await eventually(lambda: len(held) >= backend.UPLOADS)
        await site.tick(4 * 3600)
        await site.settle()
        assert site.outcomes() == [("day", "confirmed"), ("peak", "confirmed")]
        assert (await script.post(f"{STREET}/push", json={"plan": "event"})).json()["outcome"] == "commanded"
        assert not requests.done()
    finally:
        let_go.set()
        assert {response.status_code for response in await requests} == {200}


async def test_a_push_and_the_sign_in_page_wait_for_no_planning(site):
    """Sixteen corridors without timings, as after an upgrade, each of which takes seconds to plan."""
    script, stranger = await site.script(), await site.client()
    for number in range(16):
        slow = busy_arterial(number, 20, (90, 150))
        plan = replace(slow.plans[0], method="delay", sequences="any")
        slow = replace(slow, name=f"slow {number}", plans=(plan,), schedule=Schedule((Entry(DAILY, time(0), "day"),)))
        origin = revisions.Origin(site.clock.now(), "engineer", "test")
        await site.centre.storage.write(revisions.save_corridor, slow, {}, origin, replaces=None)
    await site.tick()
    for plan in ("local", "event"):
        assert (await script.post(f"{STREET}/push", json={"plan": plan})).json()["outcome"] == "commanded"
    assert (await stranger.get("/sign-in")).status_code == 200
    await site.tick()
    assert sum(bool(site.history(f"slow {number}")) for number in range(16)) < 8


async def test_a_background_task_that_dies_is_restarted_logged_and_shown(site):
    client, calls = await site.client(), []

    async def fragile():
        calls.append(True)
        if len(calls) == 1:
            raise KeyError("a secret")
        await asyncio.Event().wait()

    with capture_logs() as logs:
        task = site.daemon.centre.tasks.start("webhook", fragile)
        await eventually(lambda: len(calls) == 2)
    health = await client.get("/healthz")
    task.cancel()
    assert health.json()["tasks"]["webhook"] == {"running": True, "restarts": 1, "last_error": "KeyError"}
    assert health.json()["tasks"]["lease"]["restarts"] == 0
    assert [each["event"] for each in logs] == ["task died"] and "a secret" not in health.text


async def test_a_planning_process_that_dies_fails_only_its_own_work(site):
    with pytest.raises(ThroughbandError, match="planning process died"):
        await site.daemon.centre.plan(partial(os._exit, 1))
    assert await site.daemon.centre.plan(os.getpid) != os.getpid()
    assert await site.daemon.centre.plan(partial(os.nice, 0)) >= 10
