"""Django's backends for Redis and S3, fitted to a server that gives each request a thread."""
