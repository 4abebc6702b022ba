from django.apps import AppConfig


class RetentionConfig(AppConfig):
    name = "sessions_app.retention"
    verbose_name = "Retention"
