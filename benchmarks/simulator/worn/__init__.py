"""Wears a real clip: its person on a solid figure, before its room. Needs YuNet and the mesh."""
