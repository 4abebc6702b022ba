"""The sidebar. Paths rather than route names, because the routes belong to apps above this one."""

from typing import NamedTuple

from core.pages.paths import DASHBOARD


class Link(NamedTuple):
    label: str
    icon: str
    path: str

    def holds(self, path: str) -> bool:
        return path == self.path or (self.path != DASHBOARD and path.startswith(f"{self.path}/"))


PARTNER = {
    "": (
        Link("Overview", "home", DASHBOARD),
        Link("Sessions", "list", f"{DASHBOARD}/sessions"),
        Link("Analytics", "chart", f"{DASHBOARD}/analytics"),
    ),
    "Developers": (
        Link("API keys", "key", f"{DASHBOARD}/api-keys"),
        Link("Webhooks", "webhook", f"{DASHBOARD}/webhooks"),
        Link("API docs", "book", "/api/v1/docs"),
    ),
    "Account": (
        Link("Billing", "card", f"{DASHBOARD}/billing"),
        Link("Branding", "brush", f"{DASHBOARD}/branding"),
    ),
}
MASTER_ADMIN = {
    "Administration": (
        Link("Tenants", "users", f"{DASHBOARD}/admin/tenants"),
        Link("Platform", "layers", f"{DASHBOARD}/admin/platform"),
        Link("System health", "pulse", f"{DASHBOARD}/admin/health"),
        Link("Staff admin", "lock", "/admin/"),
    ),
}
