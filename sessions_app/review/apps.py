from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "sessions_app.review"
    verbose_name = "Rules and review"
