"""The application: its routes, behind one gate."""

from importlib.metadata import version
from pathlib import Path
from typing import Final

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from throughband.web import api, console, health
from throughband.web.backend import Backend
from throughband.web.failures import EXPECTED, answer_failure
from throughband.web.gate import Gate

SUMMARY: Final = "Watch corridors, push timings to their signal controllers, and read the record."


def create_app(backend: Backend) -> FastAPI:
    app = FastAPI(
        title="Throughband",
        summary=SUMMARY,
        version=version("throughband"),
        # FastAPI's own documentation pages load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        exception_handlers=dict.fromkeys(EXPECTED, answer_failure),
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
    )
    app.state.backend = backend
    for router in (health.router, api.router, console.router):
        app.include_router(router)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_middleware(Gate, backend=backend)
    return app
