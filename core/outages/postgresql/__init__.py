"""Django's PostgreSQL backend, with a pool that notices quickly when the server goes or returns."""
