"""The one way in which a page changes a stored corridor: show what that would do, ask why, and save just that."""

from fastapi import Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel

from throughband.control.operations import importing
from throughband.control.operations.drafts import Draft
from throughband.control.operations.revising import differences
from throughband.control.operations.vetting import timing_warnings
from throughband.errors import ConflictError
from throughband.store.accounts import User
from throughband.store.revisions import Revision
from throughband.web.backend import Backend
from throughband.web.pages import render
from throughband.web.paths import corridor_path
from throughband.web.uploads import token_of


class Confirmation(BaseModel):
    basis: int | None = None
    """The id of the revision that the form was filled in from."""
    reason: str = ""
    shown: str = ""
    """The token of what the last page showed. Without one, nothing is saved."""

    def require_basis(self, revision: Revision) -> None:
        if self.basis not in (None, revision.id):
            who = revision.origin.actor
            raise ConflictError(
                f"{who} has changed {revision.corridor.name} since you opened this page. Open it again."
            )


async def confirm(
    request: Request,
    backend: Backend,
    user: User,
    drafted: Draft,
    form: Confirmation,
    source: str,
    then: str,
    **fields: str,
) -> Response:
    """`then` is the page to go on to. `fields` stand for any that a browser cannot send again, as a file."""
    centre, name, reason = backend.centre, drafted.corridor.name, form.reason.strip()
    token, effect = await centre.compute(lambda: token_of(drafted)), await importing.effect(centre, drafted)
    token += f" {effect.summary}"  # A pause or an override may have ended since the preview.
    if form.shown and (not drafted.changed or (form.shown == token and reason)):
        await backend.actions.complete(importing.save(centre, drafted, actor=user.name, source=source, reason=reason))
        return RedirectResponse(corridor_path(name) + then, 303)
    problem = ""
    if form.shown:
        problem = (
            "give a reason." if form.shown == token else "something has changed since the preview. This is a new one."
        )
    standing_warnings = [] if drafted.plan_changes() else timing_warnings(drafted.timings, ())
    own = (*fields, "csrf", "reason", "shown")
    sent = [
        (key, value) for key, value in (await request.form()).multi_items() if isinstance(value, str) and key not in own
    ]
    return await render(
        request,
        "confirm.html",
        409 if problem else 200,
        standing=await backend.board.one(name),
        source=source,
        drafted=drafted,
        differences=differences(drafted.old, drafted.revision) if drafted.old else [],
        effect=effect,
        cautions=[text for text in drafted.warnings if text not in standing_warnings],
        token=token,
        reason=reason,
        problem=problem,
        address=request.url.path.rpartition("/")[2],
        fields=[*sent, *fields.items()],
    )
