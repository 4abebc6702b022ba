"""Runs verifications through a private stack while breaking it. See docs/faults.md."""
