from django.apps import AppConfig


class TeamConfig(AppConfig):
    name = "accounts.team"
    verbose_name = "Teams"
