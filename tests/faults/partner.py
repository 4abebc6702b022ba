from benchmarks.stack.phone import Phone, Recording, checked, direct_session
from tests.sessions.phone import RETURN_URL, TRACE, VIDEO

PASSWORD = "Correct-horse-1"


def sign_up(url):
    """An HTTP client with the new account's token."""
    http = direct_session()
    account = {"email": "owner@example.com", "password": PASSWORD}
    token = checked(http.post(f"{url}/api/v1/auth/signup", json=account, timeout=60))
    http.headers["Authorization"] = f"Bearer {token['access_token']}"
    return http


def started_phone(http, url):
    body = {"return_url": RETURN_URL}
    session = checked(http.post(f"{url}/api/v1/sessions", json=body, timeout=60))
    phone = Phone(url, session["session_url"])
    phone.start()
    return phone


def recording(size):
    return Recording(VIDEO.ljust(size, b"\0"), TRACE)


def assert_unavailable(response):
    assert response.status_code == 503, response.text
    assert response.headers["Retry-After"] == "5"
    assert response.headers["X-Request-ID"]
