from tests.routes import webhooks
from tests.routes.table import page

ONE = "/dashboard/webhooks/{webhook_id}"
DELIVERY = f"{ONE}/deliveries/{{delivery_id}}"

ROUTES = {
    "GET /dashboard/webhooks": page(200, team="developer"),
    "GET /dashboard/webhooks/new": page(200, team="developer"),
    "POST /dashboard/webhooks/new": page(400, team="developer"),
    f"GET {ONE}": page(200, others=404, team="developer"),
    f"GET {ONE}/edit": page(200, others=404, team="developer"),
    f"POST {ONE}/edit": page(400, others=404, team="developer"),
    f"POST {ONE}/enable": page(302, others=404, team="developer"),
    f"POST {ONE}/disable": page(302, others=404, team="developer"),
    f"POST {ONE}/delete": page(302, others=404, team="developer"),
    f"GET {ONE}/rotate-secret": page(200, others=404, team="developer"),
    f"POST {ONE}/rotate-secret": page(302, others=404, team="developer"),
    f"POST {ONE}/test": page(302, others=404, team="developer"),
    f"GET {DELIVERY}": page(200, others=404, team="developer"),
    f"POST {DELIVERY}/resend": page(302, others=404, team="developer"),
}

values = webhooks.values
