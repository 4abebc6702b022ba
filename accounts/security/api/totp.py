from rest_framework.request import Request
from rest_framework.response import Response

from accounts.security import examples, serializers, totp
from accounts.security.api.base import OwnAccountViewSet
from core.schema import documented


class TotpViewSet(OwnAccountViewSet):
    @documented(
        "Start setting up two-step sign-in",
        {201: serializers.EnrolmentSerializer},
        body=serializers.CurrentPasswordSerializer,
        errors={409: totp.ALREADY_ON},
        body_example=examples.PASSWORD,
        example=examples.ENROLMENT,
    )
    def begin(self, request: Request) -> Response:
        """Add the secret to an authenticator app, and confirm a code within 30 minutes."""
        authenticator = totp.begin(self.user, **self.body(serializers.CurrentPasswordSerializer))
        return Response(totp.enrolment(authenticator)._asdict(), status=201)

    @documented(
        "Turn two-step sign-in on",
        {200: serializers.RecoveryCodesSerializer},
        body=serializers.AppCodeSerializer,
        errors={409: "It is already on, or no set-up is waiting for a code."},
        body_example=examples.CODE,
        example=examples.RECOVERY_CODES,
    )
    def confirm(self, request: Request) -> Response:
        """Signs all other devices out. Only this answer shows the recovery codes."""
        codes = totp.confirm(self.user, self.device_id, **self.body(serializers.AppCodeSerializer))
        return Response({"recovery_codes": codes})

    @documented(
        "Replace your recovery codes",
        {200: serializers.RecoveryCodesSerializer},
        body=serializers.BothFactorsSerializer,
        errors={409: totp.NOT_ON},
        body_example=examples.PASSWORD | examples.CODE,
        example=examples.RECOVERY_CODES,
    )
    def replace_recovery_codes(self, request: Request) -> Response:
        """The old ones stop working. Only this answer shows the new ones."""
        factors = self.body(serializers.BothFactorsSerializer)
        return Response({"recovery_codes": totp.replace_recovery_codes(self.user, **factors)})

    @documented(
        "Turn two-step sign-in off",
        {204: None},
        body=serializers.BothFactorsSerializer,
        errors={409: totp.NOT_ON},
        body_example=examples.PASSWORD | examples.CODE,
    )
    def disable(self, request: Request) -> Response:
        """The secret and the recovery codes are deleted."""
        totp.disable(self.user, **self.body(serializers.BothFactorsSerializer))
        return Response(status=204)
