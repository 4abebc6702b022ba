"""Measures how much VeraProof can carry, on loopback. See docs/capacity.md."""
