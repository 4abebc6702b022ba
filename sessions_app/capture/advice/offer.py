from django.conf import settings

from sessions_app.models import Camera


def is_offered(camera: Camera) -> bool:
    """The page, its consent text and the route all ask this, so that they agree."""
    return settings.PRACTICE_ADVICE and camera == Camera.USER
