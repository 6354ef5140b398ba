"""For monitors. Neither answer needs a sign-in or the database."""

from typing import Literal

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST
from pydantic import BaseModel, Field

from throughband.control.runtime.tasks import TaskHealth
from throughband.web.backend import TheBackend

router = APIRouter(tags=["monitoring"])


class Health(BaseModel):
    status: Literal["ok", "stuck"]
    fault: str | None
    database: Literal["up", "down"]
    tasks: dict[str, TaskHealth] = Field(description="The background tasks. One that dies is started again.")


@router.get("/healthz", responses={503: {"model": Health, "description": "The reconcile loop is stuck"}})
async def health(backend: TheBackend, response: Response) -> Health:
    """A database that is down is not a 503: a restart would not mend it, and would stop the re-asserting."""
    fault, down = backend.daemon.fault, backend.daemon.database_error or backend.centre.lease.failure
    response.status_code = 503 if fault else 200
    tasks = backend.centre.tasks.health
    return Health(status="stuck" if fault else "ok", fault=fault, database="down" if down else "up", tasks=tasks)


@router.get("/metrics", response_class=Response)
async def metrics(backend: TheBackend) -> Response:
    """Prometheus metrics."""
    return Response(backend.metrics.render(), media_type=CONTENT_TYPE_LATEST)
