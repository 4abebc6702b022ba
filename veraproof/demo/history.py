"""Lives through the demo's weeks, with the clock set back."""

import random
from datetime import timedelta

from django.utils import timezone
from django_scopes import scope
from tqdm import tqdm

from accounts import services as accounts
from accounts.keys import services as keys
from accounts.models import ApiKey, Environment, Role, Tenant, User
from billing import services as billing
from billing.models import Plan, Tier
from sessions_app.models import Canceller, Fingerprint, Platform, Session
from sessions_app.services import checklist, sessions
from veraproof.demo import captures, cast
from veraproof.demo.clock import Clock, set_back_to
from veraproof.demo.phone import Phone
from veraproof.demo.receiver import receiving
from webhooks.models import Delivery, DeliveryStatus, EventType
from webhooks.services import endpoints, queue

SESSIONS_SPAN = timedelta(days=28)
# More than a billing cycle, so that there is a paid invoice and an open one.
ACCOUNT_AGE = timedelta(days=45)
PLATFORM_WEIGHTS = {Platform.IOS: 9, Platform.ANDROID: 10, Platform.OTHER: 1}
FLOWS = ("onboarding", "onboarding", "payout", "account_recovery")
CANCELLERS = {cast.CUSTOMER_CANCELS: Canceller.CUSTOMER, cast.PARTNER_CANCELS: Canceller.PARTNER}


def fill(password: str) -> None:
    now, rng = timezone.now(), random.Random(5)
    visits = rng.sample(cast.IN_ANY_ORDER, len(cast.IN_ANY_ORDER))
    ages = sorted((SESSIONS_SPAN * rng.random() ** 1.3 for _ in visits), reverse=True)
    # Early enough that even a session which times out has done so by now.
    starts = [now - timedelta(hours=3) - age for age in ages]
    starts += [now - timedelta(minutes=minutes) for minutes in (50, 20)]

    with set_back_to(now - ACCOUNT_AGE) as clock, receiving() as url:
        demo = _Demo(clock, rng, password)
        events = list(EventType.values)
        webhook, _ = endpoints.create_webhook(demo.partner, url=url, enabled=True, events=events)
        timetable = list(zip(starts, [*visits, *cast.LAST], strict=True))
        for start, visit in tqdm(timetable, desc="Scoring the demo's sessions", unit="session"):
            clock.wait_until(start)
            demo.play(visit)
        # Its receiver stops here, and something else may come to listen on that port.
        endpoints.update_webhook(webhook, url=url, enabled=False, events=events)


class _Demo:
    def __init__(self, clock: Clock, rng: random.Random, password: str) -> None:
        self.clock, self.rng, self.phone = clock, rng, Phone(clock)
        self.partner = accounts.demo_tenant()
        user = User(email=cast.PARTNER, tenant=self.partner)
        user.set_password(password)
        user.save()
        checklist.dismiss_checklist(user)
        accounts.sign_up(cast.MASTER_ADMIN, password, Role.MASTER_ADMIN)
        tenants = {email: User.objects.create_user(email, None).tenant for email in cast.NEIGHBOURS}
        self.keys = {
            (email, environment): keys.create_api_key(tenant, environment)
            for email, tenant in {cast.PARTNER: self.partner, **tenants}.items()
            for environment in Environment.values
        }
        for tenant in (self.partner, tenants[cast.NEIGHBOURS[0]]):
            _subscribe(tenant)

    def play(self, visit: cast.Visit) -> None:
        key, secret = self.keys[visit.account, visit.environment]
        keys.use_api_key(str(key.key), secret)
        with scope(tenant=key.tenant):
            session = self._create_session(key, visit)
            (platform,) = self.rng.choices(list(PLATFORM_WEIGHTS), list(PLATFORM_WEIGHTS.values()))
            for step in visit.steps:
                self.clock.wait(self.rng.uniform(12, 50))
                if step in CANCELLERS:
                    sessions.cancel_session(session.pk, CANCELLERS[step])
                elif step == cast.GIVES_UP:
                    self.phone.give_up(session, platform)
                else:
                    self.phone.send(session, platform, captures.named(step))
                if not visit.is_remembered:
                    # All captures come from two recordings: each would be a replay of the first.
                    Fingerprint.objects.filter(attempt__session=session).delete()
            session.refresh_from_db()
            if not session.has_ended:
                self.clock.wait_until(session.expires_at)
                sessions.up_to_date(session)
            self._deliver_webhooks()

    def _create_session(self, key: ApiKey, visit: cast.Visit) -> Session:
        steps = ", then ".join(visit.steps) or "never opened"
        metadata = {
            "customer_id": f"cus_{self.rng.getrandbits(32):08x}",
            "flow": self.rng.choice(FLOWS),
            "demo": "replay" if visit is cast.LAST[-1] else steps,
        }
        return sessions.create_session(
            key.tenant,
            environment=key.environment,
            return_url="https://example.com/verified",
            metadata=metadata,
            api_key=key,
        )

    def _deliver_webhooks(self) -> None:
        while delivery := Delivery.objects.filter(status=DeliveryStatus.PENDING).first():
            self.clock.wait_until(delivery.due_at)
            queue.deliver_next(delivery.webhook_id)


def _subscribe(tenant: Tenant) -> None:
    billing.set_details(tenant, name="Demo account")
    order = billing.upgrade(tenant, Plan.objects.get(tier=Tier.STARTER))
    if order.invoice:
        billing.mark_paid(order.invoice, "Demo: no money moved")
