"""Measures what is wrong with the device itself. Only a capture that did not pass pays for it."""
