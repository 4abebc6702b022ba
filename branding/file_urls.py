from django.urls import path

from branding import views

urlpatterns = [
    path("logos/<str:name>", views.logo_file, name="branding-logo-file"),
    path(
        "colors/<str:primary_color>/<str:secondary_color>/<str:button_color>.css",
        views.stylesheet,
        name="branding-stylesheet",
    ),
]
