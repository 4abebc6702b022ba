from accounts.models import User
from core.mail import send_mail


def tell(user: User, change: str, **context: str) -> None:
    """Mail a user about a change that they must hear of if someone else made it."""
    send_mail("security_notice", [user.email], {"change": change, "email": user.email, **context})
