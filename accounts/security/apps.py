from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class SecurityConfig(AppConfig):
    name = "accounts.security"
    verbose_name = "Sign-in security"

    def ready(self) -> None:
        from accounts.security import devices

        user_logged_in.connect(devices.add_browser)
