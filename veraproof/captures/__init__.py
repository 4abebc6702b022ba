"""`veraproof captures export`: reviewed captures as a folder that the benchmark reads."""
