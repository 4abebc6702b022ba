"""The project: settings, root URLs, the ASGI and Celery apps and the command line."""
