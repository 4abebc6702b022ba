from django.urls import path

from sessions_app.proofs import public

urlpatterns = [
    path("proof/<str:token>", public.page, name="shared-proof"),
    path("proof/<str:token>/download", public.download, name="shared-proof-file"),
]
