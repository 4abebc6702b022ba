"""Each check is a function from the evidence to a named result."""
