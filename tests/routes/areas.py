"""Finds every area's rows, and the routes that the product really has."""

import pkgutil
import re
from importlib import import_module

from django.urls import URLResolver, get_resolver

import tests.routes

DJANGO_ADMIN = "/admin/"
_MODULES = [
    import_module(f"tests.routes.{module.name}")
    for module in pkgutil.iter_modules(tests.routes.__path__)
    if module.name != "areas" and not module.name.startswith("test_")
]
AREAS = [module for module in _MODULES if hasattr(module, "ROUTES")]
AREA_OF = {route: area for area in AREAS for route in area.ROUTES}


def url_of(route, owner):
    """The route's address, naming new objects of the owner's."""
    area, path = AREA_OF[route], route.split()[1]
    values = area.values(owner)
    return area.url_for(path, values) if hasattr(area, "url_for") else path.format(**values)


def declared_routes(patterns=None, prefix="/"):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", str(entry.pattern))
        if path == DJANGO_ADMIN:  # One family: a test of its own tries each of its routes.
            yield f"GET {path}"
        elif isinstance(entry, URLResolver):
            yield from declared_routes(entry.url_patterns, path)
        else:
            yield from (f"{method.upper()} {path}" for method in _methods_of(entry.callback))


def _methods_of(view):
    if not hasattr(view, "view_class") and not hasattr(view, "cls"):
        return ["get"]
    view_class = getattr(view, "cls", None) or view.view_class
    allowed = getattr(view, "view_initkwargs", {}).get(
        "http_method_names", view_class.http_method_names
    )
    handled = getattr(view, "actions", None) or set(dir(view_class)) & set(allowed)
    return [method for method in ("get", "post", "put", "patch", "delete") if method in handled]
