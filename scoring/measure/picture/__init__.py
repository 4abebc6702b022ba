"""Measures how the picture moves, without looking at the sensors."""
