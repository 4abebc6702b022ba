"""The parts of `veraproof serve`."""
