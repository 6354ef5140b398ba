"""The console: pages rendered on the server. One small script keeps them fresh."""

from fastapi import APIRouter

from throughband.web.console import imports, operations, record, sign_in, watching

router = APIRouter(include_in_schema=False)
for _part in (sign_in, watching, operations, record, imports):
    router.include_router(_part.router)
