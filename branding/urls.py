from django.urls import path

from branding import api

urlpatterns = [
    path("branding", api.BrandingView.as_view(), name="branding"),
    path("branding/logo", api.LogoView.as_view(), name="branding-logo"),
    path("branding/colors", api.ColorsView.as_view(), name="branding-colors"),
    path("branding/reset", api.ResetView.as_view(), name="branding-reset"),
]
