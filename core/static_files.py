"""ServeStatic is asynchronous. In the chain itself, it would move every request between threads."""

from collections.abc import Callable
from functools import cache

from asgiref.sync import async_to_sync
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from servestatic.middleware import ServeStaticMiddleware

from core.middleware import Handler


def static_files(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        is_static = request.path_info.startswith(str(settings.STATIC_URL))
        return (_finder()(request) if is_static else None) or get_response(request)

    return middleware


@cache
def _finder() -> Callable[[HttpRequest], HttpResponseBase | None]:
    async def no_such_file(request: HttpRequest) -> None:
        return None

    return async_to_sync(ServeStaticMiddleware(no_such_file))
