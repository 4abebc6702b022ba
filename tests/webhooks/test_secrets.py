import pytest

from core.secrets import UnreadableSecret, decrypt, encrypt


def test_a_secret_is_read_only_for_its_purpose_and_under_its_key(settings):
    stored, old_key = encrypt("sésame", purpose="door"), settings.SECRET_KEY
    assert decrypt(stored, purpose="door") == "sésame"
    with pytest.raises(UnreadableSecret):
        decrypt(stored, purpose="window")

    settings.SECRET_KEY = "another key " * 5
    with pytest.raises(UnreadableSecret):
        decrypt(stored, purpose="door")
    settings.SECRET_KEY_FALLBACKS = [old_key]
    assert decrypt(stored, purpose="door") == "sésame"
