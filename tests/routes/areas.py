"""Finds every area's rows, and the routes that the product really has."""

import pkgutil
import re
from importlib import import_module

from django.urls import URLResolver, get_resolver

import tests.routes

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
        if isinstance(entry, URLResolver):
            yield from declared_routes(entry.url_patterns, path)
        else:
            yield from (f"{method.upper()} {path}" for method in _methods_of(entry.callback))


def _methods_of(view):
    if not hasattr(view, "cls"):
        return ["get"]
    handled = getattr(view, "actions", None) or dir(view.cls)
    return [method for method in ("get", "post", "put", "patch", "delete") if method in handled]
