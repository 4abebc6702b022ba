"""Renders a hand-held phone before a 3D subject, with the sensor data of the same movement."""

from benchmarks.simulator.capture import Capture
from benchmarks.simulator.catalogue import inject, simulate
from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.kinds import KINDS, Label

# Raise this whenever a kind and seed come to give another capture. Caches are keyed by it.
VERSION = 3

__all__ = ["KINDS", "VERSION", "Capture", "Conditions", "Label", "inject", "simulate"]
