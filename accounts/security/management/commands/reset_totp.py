from accounts.models import User
from accounts.security import totp
from accounts.security.management.user_command import UserCommand


class Command(UserCommand):
    help = "Turn off two-step sign-in for a user who has lost their app and recovery codes."

    def act_on(self, user: User) -> str:
        totp.reset(user)
        return f"{user.email} is signed out everywhere, and signs in with the password alone."
