"""One signed request, and its row in the log."""

import time
from http import HTTPStatus

from core import outbound
from core.secrets import UnreadableSecret
from webhooks.models import Delivery, DeliveryLog, Webhook
from webhooks.services.redaction import is_redacted, strip
from webhooks.signing import signed_headers

TIMEOUT_SECONDS = 10
SLOW_AFTER_MS = 3000
ANSWER_BYTES_KEPT = 2048


def attempt(delivery: Delivery) -> DeliveryLog:
    """Sends the event, outside any transaction. The row is for `record` to save."""
    webhook, event = delivery.webhook, delivery.event
    log = DeliveryLog(
        webhook=webhook, delivery=delivery, retry_count=delivery.attempts_made, url=webhook.url
    )
    started = time.monotonic()
    try:
        log.request_headers = signed_headers(webhook, event)
        answer = outbound.post(
            webhook.url,
            event.body.encode(),
            log.request_headers,
            seconds=TIMEOUT_SECONDS,
            max_bytes=ANSWER_BYTES_KEPT,
        )
    except outbound.OutboundError as error:
        log.error_message = str(error)
    except UnreadableSecret:
        log.error_message = "The server's secret key has changed. Rotate this webhook's secret."
    else:
        log.status_code = answer.status
        # PostgreSQL cannot store NUL in text.
        log.response_body = answer.body.decode(errors="replace").replace("\0", "\ufffd")
        log.error_message = "" if log.success else _explain(answer.status)
    log.response_time_ms = round((time.monotonic() - started) * 1000)
    return log


def record(webhook: Webhook, log: DeliveryLog) -> None:
    """Expects a webhook from `locked`."""
    if is_redacted(log.delivery.event_id):  # Possibly while this request was on its way.
        strip(log)
    log.save(force_insert=True)
    webhook.success_count += log.success
    webhook.failure_count += not log.success
    webhook.last_triggered_at = max(log.timestamp, webhook.last_triggered_at or log.timestamp)
    if log.url == webhook.url:
        webhook.is_slow = log.response_time_ms >= SLOW_AFTER_MS
    webhook.save()


def _explain(status: int) -> str:
    redirected = HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST
    advice = " Redirects are not followed: save the final URL." if redirected else ""
    return f"The receiver answered {status}.{advice}"
