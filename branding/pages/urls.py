from django.urls import path

from branding.pages import editor, preview

BRANDING = "dashboard/branding"

urlpatterns = [
    path(BRANDING, editor.BrandingView.as_view(), name="branding"),
    path(f"{BRANDING}/logo/remove", editor.RemoveLogoView.as_view(), name="branding-remove-logo"),
    path(f"{BRANDING}/reset", editor.ResetView.as_view(), name="branding-reset"),
    path(f"{BRANDING}/preview", preview.FrameView.as_view(), name="branding-preview"),
    path(f"{BRANDING}/colors", preview.TryColorsView.as_view(), name="branding-try-colors"),
    path(f"{BRANDING}/logo", preview.TryLogoView.as_view(), name="branding-try-logo"),
]
