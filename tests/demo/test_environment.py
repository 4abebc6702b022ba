import os

from veraproof import backends
from veraproof.demo import folder


def test_the_demo_reaches_none_of_the_real_services(monkeypatch, tmp_path):
    real = {
        "DATABASE_URL": "postgres://127.0.0.1/real",
        "REDIS_URL": "redis://127.0.0.1/0",
        "VERAPROOF_S3_BUCKET": "real",
        "VERAPROOF_DATA_DIR": str(tmp_path / "real"),
    }
    monkeypatch.setattr(os, "environ", real)

    folder.use(tmp_path)

    assert backends.database(tmp_path)["NAME"] == tmp_path / "veraproof.sqlite3"
    assert backends.redis_url() == ""
    assert "VERAPROOF_S3_BUCKET" not in real
    assert real["VERAPROOF_MODEL_DIR"] == str(tmp_path / "real" / "models")
