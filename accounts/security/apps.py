from django.apps import AppConfig


class SecurityConfig(AppConfig):
    name = "accounts.security"
    verbose_name = "Sign-in security"
