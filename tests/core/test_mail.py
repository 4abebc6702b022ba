from smtplib import SMTPNotSupportedError, SMTPRecipientsRefused

import pytest
from django.core.mail.backends.base import BaseEmailBackend
from django.core.management import CommandError

from core.jobs import runner
from core.jobs.models import Job
from core.mail import SEND_MAIL, send_mail
from veraproof.serving.preflight import check_sender
from veraproof.serving.startup import started

RECIPIENT = "mistyped@example.com"


class RefusingServer(BaseEmailBackend):
    reply = None

    def send_messages(self, email_messages):
        raise SMTPRecipientsRefused({RECIPIENT: self.reply})


@pytest.mark.parametrize(
    ("code", "reason", "is_tried_again"),
    [
        (550, b"5.1.1 <mistyped@example.com>: User unknown", False),
        (556, b"5.1.10 Recipient address has null MX", False),
        (550, b"5.7.1 Relaying denied", True),
        (553, b"5.1.8 Sender address rejected", True),
        (450, b"4.1.1 Not verified yet", True),
        (550, b"No", True),
    ],
)
def test_only_mail_to_an_address_that_does_not_exist_is_dropped(
    db, settings, monkeypatch, caplog, code, reason, is_tried_again
):
    settings.EMAIL_BACKEND = f"{__name__}.RefusingServer"
    monkeypatch.setattr(RefusingServer, "reply", (code, reason))
    send_mail("password_reset", [RECIPIENT], {})
    job = Job.objects.filter(kind=SEND_MAIL.name)

    runner.run(job.get().pk)

    assert job.exists() == is_tried_again
    assert ("is dropped" in caplog.text) != is_tried_again


def test_a_sender_that_no_message_could_carry_stops_the_start(settings):
    settings.DEFAULT_FROM_EMAIL = '"Exämple, Inc." <verify@example.com>'
    check_sender()

    for settings.DEFAULT_FROM_EMAIL in ("Example, Inc. <verify@example.com>", "Example"):
        with pytest.raises(CommandError, match="VERAPROOF_EMAIL_FROM must be"), started():
            pass


class ServerWithoutTLS(BaseEmailBackend):
    def send_messages(self, email_messages):
        raise SMTPNotSupportedError


def test_a_server_that_does_not_fit_the_setting_is_named_and_the_mail_waits(db, settings, caplog):
    settings.EMAIL_BACKEND = f"{__name__}.ServerWithoutTLS"
    send_mail("password_reset", [RECIPIENT], {})
    job = Job.objects.filter(kind=SEND_MAIL.name)

    runner.run(job.get().pk)

    assert job.exists()
    assert "VERAPROOF_EMAIL_URL (SMTPNotSupportedError)" in caplog.text
