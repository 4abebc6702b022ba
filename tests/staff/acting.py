import pytest
from django.core.cache import cache

from core.staff.base import list_url


@pytest.fixture
def act(master):
    def run(action, row, times=1, **answers):
        url, chosen = list_url(type(row)), {"action": action, "_selected_action": row.pk}
        question = master.pages.post(url, {**chosen, "index": 0})
        answers["confirmation"] = question.context["form"]["confirmation"].value()
        for _ in range(times):
            cache.clear()  # As when Redis restarts between two clicks.
            answer = master.pages.post(url, chosen | answers, follow=True)
        return answer.text

    return run
