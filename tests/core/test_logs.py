import logging

from core.logs import RedactingFormatter, redact


def test_secrets_are_hidden_in_tracebacks_too(owner):
    secrets = [owner.tokens["access_token"], owner.create_key()["api_secret"], "s" * 32]
    error = ValueError("{} {} /verify/{}/status".format(*secrets))
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (ValueError, error, None)})

    text = RedactingFormatter().format(record)

    assert text == "Failed\nValueError: [hidden] [hidden] /verify/[hidden]/status"


def test_ordinary_lines_are_left_alone():
    line = 'File "/site-packages/django/core/files/storage/base.py", line 3. Why?'

    assert redact(line) == line
