from accounts.models import User
from accounts.security import lockout
from accounts.security.management.user_command import UserCommand


class Command(UserCommand):
    help = "Let an account that failed sign-ins have locked try again at once."

    def act_on(self, user: User) -> str:
        return f"{user.email} {'is unlocked' if lockout.unlock(user) else 'was not locked'}."
