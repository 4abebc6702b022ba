from tests.routes import webhooks
from tests.routes.table import page

ONE = "/dashboard/webhooks/{webhook_id}"
DELIVERY = f"{ONE}/deliveries/{{delivery_id}}"

ROUTES = {
    "GET /dashboard/webhooks": page(200),
    "GET /dashboard/webhooks/new": page(200),
    "POST /dashboard/webhooks/new": page(400),
    f"GET {ONE}": page(200, others=404),
    f"GET {ONE}/edit": page(200, others=404),
    f"POST {ONE}/edit": page(400, others=404),
    f"POST {ONE}/enable": page(302, others=404),
    f"POST {ONE}/disable": page(302, others=404),
    f"POST {ONE}/delete": page(302, others=404),
    f"GET {ONE}/rotate-secret": page(200, others=404),
    f"POST {ONE}/rotate-secret": page(302, others=404),
    f"POST {ONE}/test": page(302, others=404),
    f"GET {DELIVERY}": page(200, others=404),
    f"POST {DELIVERY}/resend": page(302, others=404),
}

values = webhooks.values
