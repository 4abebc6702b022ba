import base64
import hmac
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection
from django.test import Client
from django_scopes import scopes_disabled
from rest_framework.test import APIClient

from core.audit.models import AuditEntry
from core.jobs import runner
from core.jobs.models import Job
from tests.support.cast import PASSWORD

ME = "/api/v1/users/me"
PROFILE = "/dashboard/profile"
WRONG = "Wrong-horse-1"
PROOF = {"current_password": PASSWORD}


def log_in(email, password=PASSWORD, agent="", **more):
    body = {"email": email, "password": password, **more}
    return APIClient().post("/api/v1/auth/login", body, HTTP_USER_AGENT=agent)


def refresh(tokens):
    return APIClient().post("/api/v1/auth/refresh", {"refresh_token": tokens["refresh_token"]})


def works(tokens):
    headers = {"Authorization": f"Bearer {tokens['access_token']}"}
    return APIClient().get("/api/v1/auth/me", headers=headers).status_code == 200


def browser_of(partner, agent="", path="/login"):
    client = Client(HTTP_USER_AGENT=agent)
    client.answer = client.post(path, {"email": partner.email, "password": partner.password})
    return client


def is_signed_in(browser):
    return browser.get(PROFILE).status_code == 200


def code_for(secret, steps=0):
    """RFC 6238 written out, so that the server's library is not checked against itself."""
    counter = struct.pack(">Q", int(time.time()) // 30 + steps)
    digest = hmac.digest(base64.b32decode(secret), counter, "sha1")
    (number,) = struct.unpack_from(">I", digest, digest[-1] & 15)
    return f"{(number & 0x7FFFFFFF) % 10**6:06}"


def enrol(partner):
    """Spends the previous step's code, which leaves the current one for the test."""
    partner.secret = partner.client.post(f"{ME}/totp", PROOF).json()["secret"]
    answer = partner.client.post(f"{ME}/totp/confirm", {"totp_code": code_for(partner.secret, -1)})
    partner.recovery_codes = answer.json()["recovery_codes"]
    return partner


def audited(action):
    with scopes_disabled():
        return list(AuditEntry.objects.filter(action=action))


def run_jobs():
    for job_id in list(Job.objects.values_list("pk", flat=True)):
        runner.run(job_id)


def at_once(count, call):
    barrier = Barrier(count)

    def run(_):
        barrier.wait()
        try:
            return call()
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))
