from django import template

from sessions_app.pages import wording

register = template.Library()
register.filter("headline", wording.headline_of)
register.filter("metadata_rows", wording.metadata_rows)


@register.filter
def step(state: str) -> str:
    return wording.STEPS.get(state, state)
