from typing import Any

from django.http import HttpRequest, HttpResponse

from accounts.pages.base import MasterAdminView


class Door(MasterAdminView):
    """Puts one of Django's admin views behind the same checks as a Master_Admin's own pages."""

    behind: Any = None

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response: HttpResponse = self.behind(request, *args, **kwargs)
        return response

    post = get
