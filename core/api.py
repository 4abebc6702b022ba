"""What API views share."""

from typing import Any

from rest_framework.permissions import AllowAny
from rest_framework.serializers import Serializer
from rest_framework.views import APIView


class PublicAPIView(APIView):
    """A route that needs no account. It ignores credentials, so a stale token cannot break it."""

    authentication_classes = ()
    permission_classes = (AllowAny,)


def validated(serializer_class: type[Serializer[Any]], data: Any) -> dict[str, Any]:
    """Return the cleaned values, or raise the error that becomes a 400."""
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
