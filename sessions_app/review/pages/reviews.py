"""The review queue, and what the panel on the evidence page posts to."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from accounts.pages.base import DashboardView
from accounts.rights import Right
from core.errors import Conflict
from core.pages.forms import message_of
from core.pages.paging import page_of
from sessions_app.models import Decision, Session
from sessions_app.review.pages.forms import DecisionForm
from sessions_app.review.services import reviews
from sessions_app.review.services.history import version_of
from sessions_app.review.services.queue import next_for, waiting

SKIPPED = "skipped_reviews"
MOST_SKIPPED = 200


class ReviewerView(DashboardView):
    right = Right.DECIDE

    @cached_property
    def session(self) -> Session:
        return get_object_or_404(Session.objects.all(), pk=self.kwargs["session_id"])

    def open_next(self, environment: str, after: Session | None = None) -> HttpResponse:
        skipped = self.request.session.get(SKIPPED, [])
        if found := next_for(self.user, environment, after=after, skipped=skipped):
            # Held at once, so that two reviewers who move on together part ways.
            with suppress(Conflict):
                reviews.hold(found.pk, self.user)
            return self.go_to(reverse("dashboard:session", args=[found.pk]))
        queue = f"{reverse('dashboard:review')}?environment={environment}"
        return self.done("Nothing else is waiting for you.", queue)


class QueueView(ReviewerView):
    template_name = "dashboard/review/queue.html"
    partial_template_name = "dashboard/review/_queue.html"
    shows_environment = True

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        page = page_of(self.request, waiting(Session.objects.filter(environment=self.environment)))
        if not page.paginator.count:
            context["elsewhere"] = waiting(Session.objects.all()).first()
        return super().get_context_data(page=page, **context)


class StartView(ReviewerView):
    http_method_names = ["post"]

    def post(self, request: HttpRequest) -> HttpResponse:
        request.session.pop(SKIPPED, None)
        return self.open_next(self.environment)


class NextView(ReviewerView):
    http_method_names = ["post"]
    skips = False

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        reviews.release(self.session.pk, self.user)
        if self.skips:
            skipped = [*request.session.get(SKIPPED, []), str(self.session.pk)]
            request.session[SKIPPED] = skipped[-MOST_SKIPPED:]
        return self.open_next(self.session.environment, self.session)


class DecideView(ReviewerView):
    http_method_names = ["post"]
    template_name = "dashboard/review/refused.html"

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        session, form, status = self.session, DecisionForm(request.POST), 400
        if form.is_valid():
            with form.catching():
                try:
                    decided = reviews.decide(session.pk, self.user, **form.validated)
                except Conflict:
                    status = 409
                    raise
                evidence = reverse("dashboard:session", args=[session.pk])
                return self.done(f"The decision is now {decided.decision}.", evidence)
        session.refresh_from_db()
        return self.show(status=status, session=session, decision_form=form)


class HoldView(ReviewerView):
    """An open page's heartbeat. It answers with what the reviewer should be warned of."""

    http_method_names = ["post"]

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        session, warning = self.session, ""
        if request.POST.get("version") != str(version_of(session)):
            warning = f"The decision has changed to {session.decision}. Reload to see why."
        elif session.decision == Decision.REVIEW:
            try:
                reviews.hold(session.pk, self.user)
            except Conflict as conflict:
                warning = message_of(conflict)
        return JsonResponse({"warning": warning})


class ReleaseView(ReviewerView):
    http_method_names = ["post"]

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        reviews.release(self.session.pk, self.user)
        return HttpResponse(status=204)
