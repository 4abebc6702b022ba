"""A server whose database holds a year of sessions, for the parts that read them."""
