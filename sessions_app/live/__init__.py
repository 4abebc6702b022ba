"""The WebSockets, which follow one session or all of a tenant's."""
