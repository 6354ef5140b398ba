"""The console: pages rendered on the server. Small scripts keep them fresh, and pass on what a hand does."""

from fastapi import APIRouter

from throughband.web.console import (
    alarms,
    editor,
    imports,
    operations,
    record,
    retiming,
    schedule,
    setup,
    sign_in,
    signal,
    watching,
)

router = APIRouter(include_in_schema=False)
for _part in (sign_in, watching, signal, operations, editor, schedule, setup, record, alarms, imports, retiming):
    router.include_router(_part.router)
