"""Signing in, and the view that every dashboard page builds on."""
