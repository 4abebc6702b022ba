from django.apps import AppConfig


class ProofsConfig(AppConfig):
    name = "sessions_app.proofs"
    verbose_name = "Proofs"
