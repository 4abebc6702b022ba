"""The document's sections, in order, with the first path segments that each one holds."""

AREAS = {
    "Authentication": ("auth", "users"),
    "API keys": ("api-keys",),
    "Sessions": ("sessions",),
    "Webhooks": ("webhooks",),
    "Rules and review": ("rules", "reviews"),
    "Proofs": ("proofs",),
    "Analytics": ("analytics",),
    "Team": ("team",),
    "Audit log": ("audit-log",),
    "Account": ("account", "retention"),
    "Billing": ("billing",),
    "Branding": ("branding",),
    "Admin": ("admin",),
}


def area_of(path: str) -> str:
    segment = path.removeprefix("/api/v1/").partition("/")[0]
    for area, segments in AREAS.items():
        if segment in segments:
            return area
    raise LookupError(f"Give /{segment} a section in {__name__}.")
