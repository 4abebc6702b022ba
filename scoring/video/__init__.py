"""Reads the video of a capture, one frame at a time."""
