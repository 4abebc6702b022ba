"""Live advice during practice: a small frame in, how the face sits in it out. Nothing is kept."""
