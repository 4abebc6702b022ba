"""Measures what was filmed: a face's presence, depth and skin, or a scene's depth."""
