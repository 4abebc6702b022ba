"""How a row of the table is written.

Each other module here holds one area's `ROUTES`, and a `values(owner)` that makes the objects its
paths name. One that cannot fill a path that way defines `url_for(path, values)` as well.
Paths name the owner's objects and bodies are empty, so 400 means that the caller was let in.
"""

CALLERS = (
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


def bearer(owner, others=None, **exceptions):
    """A route for Bearer tokens. `others` is what other tenants get, where that differs."""
    others = others or owner
    row = everyone(401, owner=owner, outsider=others, master=others)
    return {**row, "suspended": 403, "suspended_key": 403, **exceptions}


def bearer_or_key(owner, others=None, **exceptions):
    return {**bearer(owner, others, owner_key=owner, outsider_key=others or owner), **exceptions}


def master_only(status, **exceptions):
    return {**bearer(403, master=status), **exceptions}


def page(owner, others=None, **exceptions):
    """A page of the dashboard. Tokens and keys count for nothing, and are sent to sign in."""
    others = others or owner
    row = everyone(302, owner_cookie=owner, outsider_cookie=others, master_cookie=others)
    return {**row, "suspended_cookie": 403, **exceptions}


def master_page(status, **exceptions):
    return {**page(403, master_cookie=status), **exceptions}
