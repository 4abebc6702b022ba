"""How long data is kept, and how it leaves: deleted, redacted, exported or closed."""
