"""Measures how often scoring is wrong, and what it costs."""
