"""Prometheus metrics and the log of what workers did."""
