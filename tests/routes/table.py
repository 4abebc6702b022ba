"""How a row of the table is written.

Each other module here holds one area's `ROUTES`, and a `values(owner)` that makes the objects its
paths name. One that cannot fill a path that way defines `url_for(path, values)` as well.
Paths name the owner's objects and bodies are empty, so 400 means that the caller was let in.

`team` names the roles beside Admin that are let in, and `scope` what an API key needs.
"""

ROLES = ("developer", "reviewer", "viewer")
EVERY_ROLE = " ".join(ROLES)
# Each has a caller: a key of the owner's with that scope alone.
SCOPES = (
    *("sessions:read", "sessions:write", "faces:read"),
    *("evidence:write", "reviews:write", "sessions:redact"),
)
# What a key that was made without scopes may not do.
ONLY_BY_NAME = ("reviews:write", "sessions:redact")

CALLERS = (
    *ROLES,
    *(f"{role}_cookie" for role in ROLES),
    *SCOPES,
    "nobody",
    "owner",
    "outsider",
    "owner_key",
    "outsider_key",
    "revoked_key",
    "suspended",
    "suspended_key",
    "master",
    "owner_cookie",
    "outsider_cookie",
    "suspended_cookie",
    "master_cookie",
)


def everyone(status, **exceptions):
    return {**dict.fromkeys(CALLERS, status), **exceptions}


def _teammates(status, team, suffix=""):
    assert set(team.split()) <= set(ROLES)
    return {role + suffix: status if role in team.split() else 403 for role in ROLES}


def bearer(owner, others=None, *, team="", **exceptions):
    """A route for Bearer tokens. `others` is what other tenants get, where that differs."""
    others = others or owner
    row = everyone(401, owner=owner, outsider=others, master=others, **_teammates(owner, team))
    return {**row, "suspended": 403, "suspended_key": 403, **exceptions}


def bearer_or_key(owner, others=None, *, scope, team="", **exceptions):
    keys = dict.fromkeys((*SCOPES, "owner_key", "outsider_key"), 403) | {scope: owner}
    if scope not in ONLY_BY_NAME:
        keys |= {"owner_key": owner, "outsider_key": others or owner}
    return {**bearer(owner, others, team=team), **keys, **exceptions}


def master_only(status, **exceptions):
    keys = dict.fromkeys((*SCOPES, "owner_key", "outsider_key"), 403)
    return {**bearer(403, master=status), **keys, **exceptions}


def page(owner, others=None, *, team="", **exceptions):
    """A page of the dashboard. Tokens and keys count for nothing, and are sent to sign in."""
    others = others or owner
    row = everyone(302, owner_cookie=owner, outsider_cookie=others, master_cookie=others)
    return {**row, **_teammates(owner, team, "_cookie"), "suspended_cookie": 403, **exceptions}


def master_page(status, **exceptions):
    return {**page(403, master_cookie=status), **exceptions}
