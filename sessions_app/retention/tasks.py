from sessions_app.retention import erasure, expiry, redaction  # noqa: F401 (they register their jobs)
