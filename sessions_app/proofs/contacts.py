"""One spelling for each e-mail address and phone number. No message repeats the value."""

import re
import unicodedata
from dataclasses import dataclass, field

import idna
import phonenumbers
from rest_framework.exceptions import ValidationError

NOT_AN_ADDRESS = "Must be one e-mail address, such as name@example.com."
NO_COUNTRY = (
    "A number without a country code is ambiguous. Start with + and the code, "
    "such as +44 20 7946 0958."
)
NOT_A_NUMBER = "Must be one whole phone number with no extension, such as +44 20 7946 0958."

_ADDRESS = re.compile(r'([^\s@<>(),;:"\\\[\]]{1,64})@([^\s@]+)')
_NAMED_ADDRESS = re.compile(r"[^<>@]*<([^<>]+)>")


@dataclass(frozen=True)
class Contact:
    kind: str
    value: str = field(repr=False)


def normal_email(typed: str) -> str:
    """Dots and +tags are kept: only some providers ignore them."""
    text = _visible(typed)
    if named := _NAMED_ADDRESS.fullmatch(text):
        text = named[1].strip()
    parts = _ADDRESS.fullmatch(re.sub(r"(?i)^mailto:", "", text))
    if not (parts and text.isprintable()):
        raise ValidationError(NOT_AN_ADDRESS)
    try:
        domain = idna.encode(parts[2], uts46=True).decode().removesuffix(".")
    except UnicodeError:
        raise ValidationError(NOT_AN_ADDRESS) from None
    if "." not in domain:
        raise ValidationError(NOT_AN_ADDRESS)
    return f"{parts[1].lower()}@{domain}"


def normal_phone(typed: str) -> str:
    """In E.164. Even a leading 00 is ambiguous: in Australia, 0011 is what dials abroad."""
    # A spreadsheet keeps a leading plus behind an apostrophe.
    text = re.sub(r"(?i)^(?:tel:|')", "", _visible(typed))
    if any(map(str.isalpha, text)) or not any(map(str.isdigit, text)):
        raise ValidationError(NOT_A_NUMBER)
    if not text.lstrip("( ").startswith("+"):
        raise ValidationError(NO_COUNTRY)
    try:
        number = phonenumbers.parse(text)
    except phonenumbers.NumberParseException:
        raise ValidationError(NOT_A_NUMBER) from None
    # The length alone is checked, since new ranges are in use before the library knows them.
    length = phonenumbers.is_possible_number_with_reason(number)
    if length != phonenumbers.ValidationResult.IS_POSSIBLE or number.extension:
        raise ValidationError(NOT_A_NUMBER)
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def _visible(typed: str) -> str:
    """Text copied from a contacts app or a web page brings direction marks and odd spaces."""
    text = unicodedata.normalize("NFKC", typed)
    return "".join(each for each in text if unicodedata.category(each) != "Cf").strip()
