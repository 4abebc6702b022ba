from tests.routes.table import everyone

ROUTES = {
    "GET /": everyone(200),
    "GET /health": everyone(200),
    "GET /health/live": everyone(200),
    "GET /health/ready": everyone(200),
    "GET /api/v1/openapi.json": everyone(200),
    "GET /api/v1/docs": everyone(200),
    "GET /api/v1/redoc": everyone(200),
}


def values(owner):
    return {}
