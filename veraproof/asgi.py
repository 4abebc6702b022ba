import os

from django.core.asgi import get_asgi_application

from core.body_limit import BodyLimit, limit_bodies
from scoring.limits import MAX_TRACE_BYTES, MAX_VIDEO_BYTES, MEGABYTE

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "veraproof.settings")

ORDINARY_LIMIT = BodyLimit(256 * 1024, "the limit is 256 KB")
# The spare megabyte is for the multipart framing; the view checks each file exactly.
CAPTURE_LIMIT = BodyLimit(
    MAX_VIDEO_BYTES + MAX_TRACE_BYTES + MEGABYTE,
    f"the limit is {MAX_VIDEO_BYTES // MEGABYTE} MB for the video "
    f"and {MAX_TRACE_BYTES // MEGABYTE} MB for the motion trace",
)


def _limit_for(path: str) -> BodyLimit:
    return CAPTURE_LIMIT if path.endswith("/capture") else ORDINARY_LIMIT


application = limit_bodies(get_asgi_application(), _limit_for)
