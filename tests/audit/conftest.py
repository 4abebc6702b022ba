from tests.sessions.conftest import clock, phone  # noqa: F401
