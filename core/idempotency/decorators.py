"""For the actions that create or charge. They run once the caller has been let in."""

import uuid
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import wraps
from typing import Any, TypeVar, cast

from django.db import connection, transaction
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.idempotency import digests, services
from core.outages.causes import despite_outage

Action = TypeVar("Action", bound=Callable[..., Any])

_OPERATION_KEY = "veraproof.operation_id"


def idempotent(action: Action) -> Action:
    """The action and its answer are stored in one transaction, so a crash keeps both or neither.

    A duplicate that arrives meanwhile waits for that transaction.
    """
    return _keyed(action, transaction.atomic)


def idempotent_with_calls(action: Action) -> Action:
    """For an action that waits on the network, during which no transaction may stay open.

    A duplicate that arrives meanwhile gets a 409. After a crash the action runs again with the
    same `operation_id`, from which it must resume what it had begun.
    """
    return _keyed(action, nullcontext)


def operation_id(request: Request) -> uuid.UUID:
    """The same for each run of one keyed request, and different for any other request."""
    return cast(uuid.UUID, request.META.setdefault(_OPERATION_KEY, uuid.uuid4()))


def is_idempotent(action: Callable[..., Any]) -> bool:
    return getattr(action, "takes_idempotency_key", False)


def _keyed(action: Action, block: Callable[[], AbstractContextManager[Any]]) -> Action:
    @wraps(action)
    def keyed_action(view: APIView, request: Request, *args: Any, **kwargs: Any) -> Any:
        key = digests.key_of(request)
        if not key:
            return _unkeyed(view, block, lambda: action(view, request, *args, **kwargs))
        identity, body_digest = digests.identity(request, key), digests.body_digest(request, key)
        with block():
            keyed = services.claim(identity, body_digest)
            if keyed.status is not None:
                return services.replay(keyed)
            request.META[_OPERATION_KEY] = keyed.operation_id
            try:
                response = _answer(view, block, lambda: action(view, request, *args, **kwargs))
            except Exception:
                services.release(keyed)
                raise
            # Outside a transaction the action has taken effect, so its answer must get out.
            is_done = block is nullcontext
            with despite_outage("keep an answer") if is_done else nullcontext():
                services.settle(keyed, response, *_owners(view, response))
        return response

    keyed_action.takes_idempotency_key = True  # type: ignore[attr-defined]
    return cast(Action, keyed_action)


def _unkeyed(
    view: APIView, block: Callable[[], AbstractContextManager[Any]], run: Callable[[], Response]
) -> Response:
    """Builds the answer before the commit, so that no outage can come between the two."""
    if connection.vendor == "sqlite":  # It cannot go away, and a transaction blocks every writer.
        return run()
    with block():
        return _answer(view, nullcontext, run)


def _owners(view: APIView, response: Response) -> tuple[uuid.UUID | None, uuid.UUID | str | None]:
    """The ids of the tenant and the session that an answer is about."""
    if session := getattr(view, "session", None):
        return session.tenant_id, session.pk
    body = response.data if isinstance(response.data, dict) else {}
    tenant = getattr(view, "tenant", None)
    return tenant and tenant.pk, view.kwargs.get("session_id") or body.get("session_id")


def _answer(
    view: APIView, block: Callable[[], AbstractContextManager[Any]], run: Callable[[], Response]
) -> Response:
    try:
        with block():
            return run()
    except Exception as error:
        # A refusal, such as a declined card, is an answer too. Anything else is raised again.
        return view.handle_exception(error)
