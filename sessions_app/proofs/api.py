from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.models import Environment
from accounts.rights import Right
from core.api import PublicAPIView, validated
from core.idempotency.decorators import idempotent
from core.paging import PageQuery, paged
from core.schema import documented, page_of
from core.urls_public import absolute_url
from sessions_app.api_base import NOT_YOURS, SessionAPIView
from sessions_app.proofs import examples, serializers
from sessions_app.proofs.parsers import UniqueKeysParser
from sessions_app.proofs.services import bindings, keys, links, proofs

NO_PROOF = {
    **NOT_YOURS,
    404: "There is no such session, or it has no proof.",
    410: "The session was redacted.",
    503: "The server cannot read its signing key.",
}


class ProofViewSet(SessionAPIView, ViewSet):
    right = {
        **dict.fromkeys(("retrieve", "list"), Right.READ_SESSIONS),
        **dict.fromkeys(("create", "destroy"), Right.KEEP_EVIDENCE),
    }

    @documented(
        "Get a session's proof",
        {200: serializers.ProofSerializer},
        errors=NO_PROOF,
        example=examples.PROOF,
    )
    def retrieve(self, request: Request, session_id: UUID) -> Response:
        """A signed record of a session that ended with a capture. It holds no face or metadata.

        If its key has been withdrawn, it comes signed afresh, with a new `issued_at`.
        """
        return Response(proofs.proof_of(self.find_session(session_id)))

    @documented(
        "Share a proof",
        {201: serializers.CreatedProofLinkSerializer},
        body=serializers.NewProofLinkSerializer,
        errors={**NO_PROOF, 409: f"The proof has {links.MAX_ACTIVE_LINKS} active links."},
        body_example=examples.NEW_LINK,
        example=examples.CREATED_LINK,
    )
    @idempotent
    def create(self, request: Request, session_id: UUID) -> Response:
        """Anyone who has `url` sees the proof, until the link expires or is revoked."""
        session = self.find_session(session_id)
        fields = validated(serializers.NewProofLinkSerializer, request.data)
        link, path = links.create_link(session, **fields)
        shown = serializers.ProofLinkSerializer(link).data
        return Response({"url": absolute_url(request, path), **shown}, 201)

    @documented(
        "List a proof's links",
        {200: page_of("links", serializers.ProofLinkSerializer)},
        query=[PageQuery],
        errors=NOT_YOURS,
        example=examples.LINKS,
    )
    def list(self, request: Request, session_id: UUID) -> Response:
        """Newest first, with those that have expired or were revoked."""
        found = self.find_session(session_id).proof_links.all()
        return paged(request, found, "links", serializers.ProofLinkSerializer)

    @documented("Revoke a link to a proof", {204: None}, errors=NOT_YOURS)
    def destroy(self, request: Request, session_id: UUID, link_id: UUID) -> Response:
        """The link stops at once. A proof that was downloaded through it stays valid."""
        links.revoke_link(get_object_or_404(self.find_session(session_id).proof_links, pk=link_id))
        return Response(status=204)


class MatchView(SessionAPIView):
    right = Right.READ_SESSIONS
    parser_classes = (UniqueKeysParser,)

    @documented(
        "Match a proof to an address or a number",
        {200: serializers.MatchSerializer},
        body=serializers.MatchQuestionSerializer,
        errors={
            403: "A sandbox key asked about a production proof.",
            429: f"The proof was matched {bindings.GUESSES} times in 24 hours.",
        },
        body_example=examples.QUESTION,
        example={"matches": True},
    )
    @idempotent
    def post(self, request: Request) -> Response:
        """Whether the proof's session, of any account, was bound to `email` or `phone`.

        A match is not a pass: read `verdict` and `environment` in the proof as well.
        A proof that was changed, or whose key has been withdrawn, is a 400.
        """
        question = validated(serializers.MatchQuestionSerializer, request.data)
        is_sandbox_key = self.api_key and self.api_key.environment == Environment.SANDBOX
        if is_sandbox_key and question["proof"].get("environment") == Environment.PRODUCTION:
            raise PermissionDenied("A sandbox key can ask only about sandbox proofs.")
        return Response({"matches": bindings.matches(self.tenant, **question)})


class KeysView(PublicAPIView):
    @documented(
        "List the keys that sign proofs",
        {200: serializers.ProofKeysSerializer},
        example=examples.KEYS,
    )
    def get(self, request: Request) -> Response:
        """The current key comes first. Retired keys stay, so that old proofs can be verified.

        A key that has leaked moves from `keys` to `withdrawn_keys`, so fetch the list regularly.
        """
        return Response(serializers.ProofKeysSerializer(keys.published_keys()).data)
