from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port


def absolute_url(request: HttpRequest, path: str) -> str:
    """The address of `path` as people outside reach it, which behind a proxy is PUBLIC_URL."""
    if settings.PUBLIC_URL:
        return f"{settings.PUBLIC_URL}{path}"
    return request.build_absolute_uri(path)


def trusted_origin(request: HttpRequest) -> str:
    """For a link that carries a credential: never a host that only a wildcard let in."""
    if settings.PUBLIC_URL:
        return str(settings.PUBLIC_URL)
    host, port = split_domain_port(request.get_host())
    if host not in {allowed.lower() for allowed in settings.ALLOWED_HOSTS}:
        host = "localhost"
    return f"{request.scheme}://{host}{f':{port}' if port else ''}"
