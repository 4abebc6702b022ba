"""Durable jobs: the database holds the work, and a queue message only wakes a worker."""
