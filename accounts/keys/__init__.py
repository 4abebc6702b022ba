"""API keys: a server's credentials."""
