"""Signing in, the API keys page, and the view that every dashboard page builds on."""
