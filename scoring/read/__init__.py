"""Step 1: turns the two files into frames and readings, or says why it cannot."""
