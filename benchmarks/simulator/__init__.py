"""Renders a hand-held phone before a 3D subject, with the sensor data of the same movement."""

from benchmarks.simulator.capture import Capture, simulate
from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.kinds import KINDS, Label

__all__ = ["KINDS", "Capture", "Conditions", "Label", "simulate"]
