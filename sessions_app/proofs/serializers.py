from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.fields import TextField
from sessions_app.proofs import contacts, documents, public_keys
from sessions_app.proofs.models import Consent, ContactKind, ShareLink, SigningKey
from sessions_app.proofs.services.links import LONGEST_DAYS


class ContactSerializer(serializers.Serializer[Any]):
    """Exactly one of the two."""

    email = TextField(required=False, allow_null=True, max_length=320)
    phone = TextField(
        required=False, allow_null=True, max_length=50, help_text="With + and its country code."
    )

    def validate_email(self, typed: str | None) -> str | None:
        return typed and contacts.normal_email(typed)

    def validate_phone(self, typed: str | None) -> str | None:
        return typed and contacts.normal_phone(typed)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        typed = {kind: attrs.pop(kind, None) for kind in ContactKind.values}
        given = [contacts.Contact(kind, value) for kind, value in typed.items() if value]
        if len(given) != 1:
            raise serializers.ValidationError("Give either email or phone.")
        return attrs | {"contact": given[0]}


@extend_schema_field({"oneOf": [{"type": "object"}, {"type": "string"}]})
class ProofField(serializers.JSONField):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict):
            return data
        try:
            if isinstance(data, str | bytes):
                return documents.parse(data)
            raise documents.InvalidProof("It is not a JSON object.")
        except documents.InvalidProof as error:
            raise serializers.ValidationError(f"Must be the whole proof. {error}") from None


class MatchQuestionSerializer(ContactSerializer):
    proof = ProofField(help_text="The whole proof, as an object or as the text of its file.")


class MatchSerializer(serializers.Serializer[Any]):
    matches = serializers.BooleanField()


class ConsentSerializer(serializers.Serializer[Consent]):
    text = serializers.CharField(allow_null=True)
    language = serializers.CharField(allow_null=True)
    consented_at = serializers.DateTimeField()
    is_from_page = serializers.BooleanField(
        help_text="False for a sample or another client: the text is what the page would show."
    )


class ProofPromptSerializer(serializers.Serializer[Any]):
    t = serializers.IntegerField()
    move = serializers.CharField()


class ProofChallengeSerializer(serializers.Serializer[Any]):
    attempt_number = serializers.IntegerField()
    camera = serializers.CharField()
    prompts = ProofPromptSerializer(many=True)
    duration_ms = serializers.IntegerField()
    started_at = serializers.DateTimeField()


class ProofCaptureSerializer(serializers.Serializer[Any]):
    video_sha256 = serializers.CharField()
    imu_sha256 = serializers.CharField()
    sealed_at = serializers.DateTimeField()


class ProofCheckSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    tier = serializers.IntegerField()
    outcome = serializers.CharField()
    measure = serializers.CharField(required=False)
    value = serializers.FloatField(allow_null=True)
    threshold = serializers.FloatField(allow_null=True)


class ProofSignatureSerializer(serializers.Serializer[Any]):
    algorithm = serializers.CharField()
    key_id = serializers.CharField()
    value = serializers.CharField(help_text="In hex, over the rest in the form of RFC 8785.")


class ProofSerializer(serializers.Serializer[Any]):
    """Only describes: a proof is sent as it was signed."""

    format = serializers.CharField()
    session_id = serializers.UUIDField()
    tenant_id = serializers.UUIDField()
    environment = serializers.CharField()
    is_sample = serializers.BooleanField()
    subject = serializers.CharField()
    status = serializers.CharField()
    verdict = serializers.CharField()
    final_trust_score = serializers.IntegerField()
    tier_1_score = serializers.IntegerField()
    tier_2_score = serializers.IntegerField(allow_null=True)
    engine_version = serializers.CharField()
    completed_at = serializers.DateTimeField()
    issued_at = serializers.DateTimeField()
    consent = ConsentSerializer()
    challenge = ProofChallengeSerializer()
    capture = ProofCaptureSerializer()
    checks = ProofCheckSerializer(many=True)
    signature = ProofSignatureSerializer()


class NewProofLinkSerializer(serializers.Serializer[Any]):
    label = TextField(  # type: ignore[assignment]
        required=False, allow_blank=True, max_length=100, help_text="Only your team sees it."
    )
    expires_in_days = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=LONGEST_DAYS,
        help_text="Without it, the link works until it is revoked.",
    )


class ProofLinkSerializer(serializers.Serializer[ShareLink]):
    link_id = serializers.UUIDField(source="id")
    label = serializers.CharField()  # type: ignore[assignment]
    status = serializers.CharField(help_text="`active`, `expired` or `revoked`.")
    created_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField(allow_null=True)
    revoked_at = serializers.DateTimeField(allow_null=True)
    last_opened_at = serializers.DateTimeField(allow_null=True)


class CreatedProofLinkSerializer(ProofLinkSerializer):
    url = serializers.URLField(help_text="Given only once.")


class ProofKeySerializer(serializers.Serializer[SigningKey]):
    key_id = serializers.CharField(source="id")
    algorithm = serializers.CharField(default=documents.ALGORITHM)
    public_key = serializers.CharField(help_text="The 32 bytes, in base64.")
    public_key_pem = serializers.SerializerMethodField()
    created_at = serializers.DateTimeField()
    retired_at = serializers.DateTimeField(allow_null=True)

    def get_public_key_pem(self, key: SigningKey) -> str:
        return public_keys.to_pem(public_keys.from_text(key.public_key))


class WithdrawnProofKeySerializer(serializers.Serializer[SigningKey]):
    """Without the key itself, so that no verifier can trust it by mistake."""

    key_id = serializers.CharField(source="id")
    withdrawn_at = serializers.DateTimeField()


class ProofKeysSerializer(serializers.Serializer[Any]):
    keys = ProofKeySerializer(many=True)
    withdrawn_keys = WithdrawnProofKeySerializer(
        many=True, help_text="Refuse a proof that names one of these, whatever its dates."
    )
