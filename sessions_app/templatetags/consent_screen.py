"""The consent screen's words for the branding preview, whose app may not import this one."""

from django import template

from sessions_app.capture import consent
from sessions_app.models import Camera

register = template.Library()


@register.simple_tag
def consent_screen(camera: str) -> consent.Screen:
    return consent.screen_for(Camera(camera))
