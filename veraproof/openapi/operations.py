"""What every operation has in common, so that a view describes only what is its own."""

# mypy: allow-untyped-calls
import inspect
from http import HTTPStatus
from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework.serializers import Serializer, SerializerMetaclass

from accounts import rights
from accounts.models import Role
from accounts.permissions import BearerOrKey
from accounts.scoping import TenantAPIView
from core import fields
from core.errors import INVALID_TOKEN, NOT_FOUND, SERVER_ERROR
from core.idempotency.decorators import is_idempotent
from core.idempotency.digests import MAX_KEY_LENGTH
from core.idempotency.services import KEY_HEADER, REPLAY_HEADER
from core.outages.answers import UNAVAILABLE
from core.schema import error_response
from veraproof.openapi.areas import area_of

_ERRORS = {
    400: "The request is not valid. `errors` names each field at fault.",
    401: "The credentials are missing, wrong, expired or revoked.",
    403: "The account is suspended, or may not do this.",
    404: "There is no such object.",
    409: "A request with the same Idempotency-Key is still running.",
    413: "The body is too large.",
    429: "The rate limit is used up. Wait for `Retry-After` seconds.",
    500: "A fault in the server. Its log names it under the answer's `X-Request-ID`.",
    503: "The server is briefly unable to serve. Send the request again after `Retry-After`.",
}
_ERROR_EXAMPLES = {
    401: INVALID_TOKEN,
    404: NOT_FOUND,
    429: "Rate limit exceeded. Please try again in 42 seconds.",
    500: SERVER_ERROR,
    503: UNAVAILABLE,
}
_KEY_PARAMETER = OpenApiParameter(
    KEY_HEADER,
    {"type": "string", "maxLength": MAX_KEY_LENGTH},
    OpenApiParameter.HEADER,
    description="Makes it safe to send this request again for 24 hours. Use a new UUID.",
)
_HEADERS = ("X-Request-ID", "X-RateLimit-Limit", "X-RateLimit-Remaining", "X-RateLimit-Reset")


class ContractSchema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            responses = operation["responses"]
            for status in self._common_errors():
                if str(status) not in responses:
                    error = error_response(status, _ERRORS[status])
                    responses[str(status)] = self._get_response_for_code(error, str(status))
            for code, response in responses.items():
                self._complete(int(code), response)
            operation["responses"] = dict(sorted(responses.items()))
            operation["security"] = self.get_auth()
        return operation

    def get_auth(self) -> list[dict[str, Any]]:
        if not self.view.authentication_classes:
            return []
        if any(type(permission) is not BearerOrKey for permission in self.view.get_permissions()):
            return [{"Bearer": []}]
        return [{"Bearer": []}, {"ApiKey": [], "ApiSecret": []}]

    def get_operation_id(self) -> str:
        """A page of objects is an object itself, which would pass for `retrieve`."""
        name = super().get_operation_id()
        listing = self.path.endswith("s") and "limit" in {p["name"] for p in self._get_parameters()}
        return name.replace("_retrieve", "_list") if listing else name

    def get_tags(self) -> list[str]:
        return [area_of(self.path)]

    def get_description(self) -> str:  # type: ignore[override]
        """The action's own docstring: its class's is written for those who read the code."""
        return f"{inspect.cleandoc(self._action().__doc__ or '')}\n\n{self._who_may()}".strip()

    def _who_may(self) -> str:
        if not isinstance(self.view, TenantAPIView):
            return ""
        right = rights.needed_by(self.view, self.method)
        roles = [role for role in Role.values if right in rights.OF_ROLE[role]]
        scope = f" An API key needs the scope `{right}`." if len(self.get_auth()) > 1 else ""
        return f"Roles: {', '.join(roles)}.{scope}"

    def get_override_parameters(self) -> list[Any]:
        return [_KEY_PARAMETER] if is_idempotent(self._action()) else []

    def _map_serializer_field(self, field: Any, *args: Any, **kwargs: Any) -> Any:
        schema = super()._map_serializer_field(field, *args, **kwargs)
        if isinstance(field, fields.HttpUrlField):
            return {**schema, "format": "uri", "pattern": "^[Hh][Tt][Tt][Pp][Ss]?://"}
        return schema

    def _is_list_view(self, serializer: Any = None) -> bool:
        """An action named `list` may answer with a page, which is one object."""
        if isinstance(serializer, Serializer | SerializerMetaclass):
            return False
        return super()._is_list_view(serializer)

    def _action(self) -> Any:
        return getattr(self.view, getattr(self.view, "action", None) or self.method.lower(), None)

    def _common_errors(self) -> list[int]:
        applies = {
            401: bool(self.get_auth()),
            403: bool(self.get_auth()),
            404: "{" in self.path,
            409: is_idempotent(self._action()),
            413: self.method in ("POST", "PUT", "PATCH"),
        }
        return [status for status in _ERRORS if applies.get(status, True)]

    def _complete(self, status: int, response: dict[str, Any]) -> None:
        headers = [*_HEADERS, *(["Retry-After"] if status in (429, 503) else [])]
        if status < 300 and is_idempotent(self._action()):
            headers.append(REPLAY_HEADER)
        response.setdefault("headers", {}).update(
            {name: {"$ref": f"#/components/headers/{name}"} for name in headers}
        )
        response["description"] = response.get("description") or HTTPStatus(status).phrase
        if status in _ERROR_EXAMPLES:
            response["content"]["application/json"]["example"] = {"detail": _ERROR_EXAMPLES[status]}
