"""Lists, a page at a time."""

from typing import Any, Protocol

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

DEFAULT_LIMIT = 25
MAX_LIMIT = 100


class PageQuery(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)
    offset = serializers.IntegerField(min_value=0, default=0)


class Rows(Protocol):
    """A query, or something that knows a quicker way to its total and its pages."""

    def count(self) -> int: ...

    def __getitem__(self, rows: slice, /) -> Any: ...


def paged(
    request: Request,
    queryset: Rows,
    key: str,
    serializer_class: type[serializers.BaseSerializer[Any]],
) -> Response:
    """Answer with the page of `queryset` that `limit` and `offset` ask for, under `key`."""
    query = PageQuery(data=request.query_params)
    query.is_valid(raise_exception=True)
    limit, offset = query.validated_data["limit"], query.validated_data["offset"]
    total = queryset.count()
    # An offset past the end may also be past what the database can count to.
    rows = queryset[offset : offset + limit] if offset < total else []
    items = serializer_class(rows, many=True, context={"request": request}).data
    return Response({key: items, "total": total, "limit": limit, "offset": offset})
