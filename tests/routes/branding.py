from tests.branding.files import encoded, upload
from tests.routes.table import bearer, everyone

ROUTES = {
    "GET /api/v1/branding": bearer(200, team="developer"),
    "POST /api/v1/branding/logo": bearer(400, team="developer"),
    "DELETE /api/v1/branding/logo": bearer(204, team="developer"),
    "PUT /api/v1/branding/colors": bearer(400, team="developer"),
    "POST /api/v1/branding/reset": bearer(204, team="developer"),
    "GET /branding/logos/{name}": everyone(200),
    "GET /branding/colors/{primary_color}/{secondary_color}/{button_color}.css": everyone(200),
}


def values(owner):
    name = upload(owner, encoded()).json()["logo_url"].rsplit("/", 1)[1]
    colors = dict.fromkeys(("primary_color", "secondary_color", "button_color"), "112233")
    return {"name": name, **colors}
