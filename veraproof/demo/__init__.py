"""`veraproof demo`: a data folder of its own, with a history that the real services made."""
