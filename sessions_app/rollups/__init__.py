"""Exact counts that do not read every session.

On PostgreSQL, triggers (migration 0008) append a `Tally` for every change to an ended session,
in the same transaction. Writers only append, so none waits for another. A count is the sum of
its tallies plus a plain count of the open sessions, to which the clock still has to be applied.
SQLite has no tallies, and there the plain count covers every session.
"""

from sessions_app.rollups.upkeep import fold, recount

__all__ = ["fold", "recount"]
