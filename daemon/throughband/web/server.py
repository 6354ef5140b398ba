"""Uvicorn as a guest on the daemon's event loop."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from ipaddress import ip_address
from typing import Any, Final

import uvicorn
from fastapi import FastAPI
from starlette.types import ASGIApp

from throughband.control.field.centre import Centre
from throughband.control.runtime.web_settings import WebSettings
from throughband.control.service.daemon import Daemon
from throughband.errors import InputError, ThroughbandError
from throughband.web.app import create_app
from throughband.web.backend import Backend

GRACE: Final = 5
"""Seconds that open requests get at shutdown. A deployment under way is always waited for."""


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """The daemon decides when to stop."""
        yield


@asynccontextmanager
async def serving(centre: Centre, daemon: Daemon) -> AsyncIterator[str]:
    """Serve the console and the API for the length of the block. Yields the base URL."""
    web, backend = centre.settings.web, Backend(centre, daemon)
    config = _configure(create_app(backend), web)
    with _listen(web) as listener:
        server = _Server(config)
        running = asyncio.create_task(server.serve([listener]))
        try:
            while not server.started:
                if (await asyncio.wait([running], timeout=0.01))[0]:
                    running.result()
            address, port = listener.getsockname()[:2]
            host = "localhost" if ip_address(address).is_unspecified else web.host
            yield f"{'https' if config.ssl else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"
        finally:
            server.should_exit = True
            try:
                await running
            finally:
                await backend.actions.finish()


def check_web_settings(web: WebSettings) -> None:
    """Refuse what `serving` would, short of taking the port."""
    _configure(FastAPI(), web)
    _address(web)


def _configure(app: ASGIApp, web: WebSettings) -> uvicorn.Config:
    if web.tls_key and not web.tls_certificate:
        raise InputError("setting web.tls_key needs web.tls_certificate. Set both.")
    config = uvicorn.Config(
        app,
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,  # It would hold sign-in links.
        server_header=False,
        proxy_headers=bool(web.trusted_proxies),
        forwarded_allow_ips=[str(network) for network in web.trusted_proxies],
        timeout_graceful_shutdown=GRACE,
        ssl_certfile=web.tls_certificate,
        ssl_keyfile=web.tls_key,
        # Without this, OpenSSL would stop the daemon to ask for a passphrase on the terminal.
        ssl_keyfile_password="none",
    )
    try:
        config.load()
    except OSError as error:
        cause = "they are not a matching pair in PEM form" if isinstance(error, ssl.SSLError) else error.strerror
        raise InputError(
            f"the certificate {web.tls_certificate} and its key cannot be loaded: {cause}. "
            "Check web.tls_certificate and web.tls_key. The key must have no passphrase."
        ) from None
    return config


def _address(web: WebSettings) -> tuple[socket.AddressFamily, tuple[Any, ...]]:
    try:
        found = socket.getaddrinfo(web.host, web.port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InputError(f"setting web.host: {web.host!r} is not a known address. Use one of this machine's.") from None
    family, _, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    if not (ip_address(address[0]).is_loopback or web.tls_certificate or web.trusted_proxies):
        raise InputError(
            f"setting web.host: on {web.host} passwords would cross the network in clear. Set web.tls_certificate "
            "and web.tls_key, or name the proxy that provides TLS in web.trusted_proxies."
        )
    return family, address


def _listen(web: WebSettings) -> socket.socket:
    family, address = _address(web)
    try:
        return socket.create_server(address, family=family)
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0]
        raise ThroughbandError(
            f"the console cannot listen on {web.host} port {web.port}: {cause}. "
            "Stop what holds the port, or choose another with THROUGHBAND_WEB__PORT."
        ) from None
