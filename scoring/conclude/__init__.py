"""Step 4: from the checks to a verdict, a score and its reasons."""
