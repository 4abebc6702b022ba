from django.urls import path

from accounts.team.api import AcceptInvitationView, InvitationViewSet, MemberViewSet

INVITATION = "team/invitations/<id:invitation_id>"

urlpatterns = [
    path("team/members", MemberViewSet.as_view({"get": "list"}), name="team-members"),
    path(
        "team/members/<id:user_id>",
        MemberViewSet.as_view({"patch": "partial_update", "delete": "destroy"}),
        name="team-member",
    ),
    path("team/leave", MemberViewSet.as_view({"post": "leave"}), name="team-leave"),
    path(
        "team/invitations",
        InvitationViewSet.as_view({"get": "list", "post": "create"}),
        name="invitations",
    ),
    path(INVITATION, InvitationViewSet.as_view({"delete": "destroy"}), name="invitation"),
    path(
        f"{INVITATION}/resend",
        InvitationViewSet.as_view({"post": "resend"}),
        name="invitation-resend",
    ),
    path("auth/accept-invitation", AcceptInvitationView.as_view(), name="accept-invitation"),
]
