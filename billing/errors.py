from rest_framework.exceptions import APIException


class PaymentFailed(APIException):
    status_code = 402
    default_detail = "Payment failed"


class StripeUnavailable(APIException):
    status_code = 503
    default_detail = "The payment service did not answer. Please try again later."
