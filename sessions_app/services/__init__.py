"""Every change to a session or an attempt, one function each."""
