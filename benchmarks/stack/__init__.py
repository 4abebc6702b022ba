"""A private VeraProof on loopback, with its own PostgreSQL, Redis and stand-in for S3."""
