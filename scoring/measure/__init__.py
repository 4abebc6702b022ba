"""Step 2: works out numbers from the frames and readings, and judges nothing."""
