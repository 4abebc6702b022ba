from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rest_framework.exceptions import ValidationError

from core.fields import DateField, HttpUrlField


@pytest.mark.parametrize(
    "text",
    [
        *("2024-01-15", " 2024-1-15 ", "2024/01/15", "20240115", "15.01.2024", "1/15/2024"),
        *("15 Jan 2024", "january 15, 2024", "15-JAN-2024", "2024-01-15T14:30:00.000Z"),
        *("2024-01-16T01:00:00+02:00", "2024-01-16T01:00:00 02:00", "2024-01-15 14:30"),
    ],
)
def test_every_clear_spelling_gives_the_same_day(text):
    assert DateField().run_validation(text) == date(2024, 1, 15)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("01/02/2024", "either way round"),
        ("2024-02-30", "real date"),
        ("15/01/24", "real date"),
        ("yesterday", "real date"),
        ("0001-01-01T00:00+05:00", "real date"),
    ],
)
def test_an_unclear_date_says_why(text, cause):
    with pytest.raises(ValidationError, match=cause):
        DateField().run_validation(text)


@pytest.mark.parametrize(
    "url",
    [
        *("https://example.com", "HTTPS://Example.com/a?b=c#d", "http://localhost:3000/done"),
        *(
            "http://my_app:8080",
            "http://127.0.0.1/",
            "http://[::1]:80/",
            "https://bücher.example/ü",
        ),
        "https://example.com/" + "a" * 2028,
    ],
    ids=lambda url: url[:30],
)
def test_a_url_is_kept_as_it_was_given(url):
    assert HttpUrlField().run_validation(f" {url}\n") == url


@pytest.mark.parametrize(
    "url",
    [
        *("example.com", "//example.com", "ftp://example.com", "javascript:alert(1)", "https://"),
        *("https://a b.com", "https://a.com/x y", "https://a.com/\r\nx", "https://a.com:99999"),
        *("https://user:pw@a.com", "https://a.com\\@b.com", "https://a..com", "http://[zz]/", 5),
        "https://example.com/" + "a" * 2029,
    ],
    ids=lambda url: str(url)[:30],
)
def test_anything_but_a_web_address_is_refused(url):
    with pytest.raises(ValidationError):
        HttpUrlField().run_validation(url)


@given(st.text("0123456789-/.:TZ+ []@%\\٣²℀é", max_size=24))
def test_odd_text_is_refused_or_read_but_never_crashes(text):
    with suppress(ValidationError):
        assert isinstance(DateField().run_validation(text), date)
    with suppress(ValidationError):
        assert HttpUrlField().run_validation(f"http://{text}").startswith("http://")
