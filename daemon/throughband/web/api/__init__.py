"""The HTTP API. Its paths and keys are promises to scripts: add to them, and never change them."""

from fastapi import APIRouter, Depends
from fastapi.security import HTTPBearer

from throughband.web.access import API, Viewer
from throughband.web.api import alarms, corridors, editing, imports, measuring, operations, record
from throughband.web.api.shapes import Failure, Identity

router = APIRouter(
    prefix=API,
    # The gate checks the token. This puts the scheme into the OpenAPI description.
    dependencies=[Depends(HTTPBearer(scheme_name="token", auto_error=False))],
    responses={
        "4XX": {"model": Failure, "description": "The request was refused"},
        "5XX": {"model": Failure, "description": "The database is away, or the server failed"},
    },
)


@router.get("/me", tags=["access"])
async def get_identity(user: Viewer) -> Identity:
    """Who the token acts as."""
    return Identity(name=user.name, role=user.role)


for _part in (corridors, operations, editing, record, alarms, imports, measuring):
    router.include_router(_part.router)
