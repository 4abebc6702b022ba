from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

from core.paging import DEFAULT_LIMIT


def page_of(request: HttpRequest, rows: Any, size: int = DEFAULT_LIMIT) -> Page[Any]:
    """The page that `?page=` names. A number past the end, as in an old link, gives the last."""
    return Paginator(rows, size).get_page(request.GET.get("page"))
