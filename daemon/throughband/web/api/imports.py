"""Importing corridors from uploaded files."""

from typing import Annotated, Any

from fastapi import APIRouter, File, Response, UploadFile

from throughband.control.operations.drafts import changes_to_dict
from throughband.formats.load import require_utdf
from throughband.web import uploads
from throughband.web.access import Administrator
from throughband.web.api import shapes
from throughband.web.api.corridors import outline
from throughband.web.api.shapes import Page, answer
from throughband.web.backend import TheBackend

router = APIRouter(prefix="/imports", tags=["imports"])

Upload = Annotated[uploads.Upload, File()]


@router.post("/streets")
async def list_streets(backend: TheBackend, _: Administrator, file: UploadFile) -> Page[shapes.Street]:
    """The streets in a UTDF file, with the `start` and `end` that import each."""
    upload = uploads.Upload.model_validate({"file": [file]})
    if (found := await uploads.streets_in(backend, upload)) is None:
        require_utdf(await upload.content(), upload.filename, "Import it as it is.")
    return Page(items=[shapes.Street(**vars(street)) for street in found or ()], next_cursor=None)


@router.post("/preview", response_model=shapes.ImportPreview)
async def preview_import(backend: TheBackend, _: Administrator, upload: Upload) -> Response:
    """What an import would store, and what that would change on the street. Nothing is saved."""
    found = await uploads.propose(backend, upload)
    draft = found.draft

    def build() -> dict[str, Any]:
        facts = {"exists": draft.replaces is not None, "changed": draft.changed, "warnings": draft.warnings}
        changes = changes_to_dict(draft.plan_changes(), found.effect)
        return dict(outline(draft.corridor)) | facts | changes | {"preview": found.token}

    return await answer(backend, build)


@router.post("")
async def import_corridor(backend: TheBackend, user: Administrator, upload: Upload) -> shapes.Imported:
    """Store a corridor, all or nothing. The same content again changes nothing."""
    found = await uploads.propose(backend, upload)
    saved = await uploads.save(backend, upload, found, user.name)
    return shapes.Imported(**vars(saved), warnings=found.draft.warnings)
