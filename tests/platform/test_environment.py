import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from veraproof import data_dir, environment

READERS = {
    "ORIGIN": environment.origin,
    "COUNT": lambda name: environment.whole_number(name, 7),
    "SECONDS": lambda name: environment.seconds(name, 5),
    "RATES": lambda name: environment.rates(name, {"auth": "10/m"}),
}


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("ORIGIN", " HTTPS://Verify.Example.com/ ", "https://verify.example.com"),
        ("ORIGIN", "http://[::1]:8080", "http://[::1]:8080"),
        ("ORIGIN", "https://bücher.example", "https://xn--bcher-kva.example"),
        ("COUNT", " 12 ", 12),
        ("COUNT", "", 7),
        ("SECONDS", "0.5", 0.5),
        ("RATES", "", {"auth": "10/m"}),
        ("RATES", "Auth = 20/h", {"auth": "20/h"}),
        ("RATES", "auth=off", {}),
        ("RATES", "OFF", {}),
    ],
)
def test_values_are_read_as_people_type_them(monkeypatch, name, text, value):
    monkeypatch.setenv(f"VERAPROOF_{name}", text)

    assert READERS[name](name) == value


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("ORIGIN", text) for text in ("example.com", "https://a.com/path", "https://a.com:x")),
        *(("ORIGIN", text) for text in ("ftp://a.com", "https://u:p@a.com", "https://")),
        *(("COUNT", text) for text in ("0", "-1", "1.5", "many")),
        *(("SECONDS", text) for text in ("0", "nan", "inf", "5s")),
        *(("RATES", text) for text in ("auth=fast", "auth=0/m", "login=5/m")),
    ],
)
def test_a_bad_value_names_its_variable(monkeypatch, name, text):
    monkeypatch.setenv(f"VERAPROOF_{name}", text)

    with pytest.raises(ImproperlyConfigured, match=f"VERAPROOF_{name} must be"):
        READERS[name](name)


def test_the_secret_key_is_made_once_even_by_simultaneous_starts(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(data_dir.secret_key, [tmp_path] * 8))

    (stored,) = tmp_path.iterdir()
    assert keys == {stored.read_text()}
    assert len(stored.read_text()) >= 50
    assert stat.S_IMODE(stored.stat().st_mode) == 0o600


def test_a_data_folder_that_cannot_be_made_names_the_setting(tmp_path):
    (tmp_path / "file").touch()

    with pytest.raises(ImproperlyConfigured, match="VERAPROOF_DATA_DIR"):
        data_dir.prepare(str(tmp_path / "file"))
