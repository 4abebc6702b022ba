import shlex
from pathlib import Path

from django.conf import settings

from veraproof.demo.cast import MASTER_ADMIN, PARTNER
from veraproof.management.commands import serve
from veraproof.networks import notice


def how_to_sign_in(password: str, origin: str | None) -> str:
    command = f"veraproof demo --data-dir {shlex.quote(str(settings.DATA_DIR))}"
    return "\n".join(
        [
            "",
            f"The demo is in {settings.DATA_DIR}. Its captures are simulated; its scores are real.",
            "",
            f"Sign in at {origin}/login" if origin else f"Run `{command}` and sign in at /login",
            f"  Partner:       {PARTNER}",
            f"  Master_Admin:  {MASTER_ADMIN}",
            f"  Password:      {password}",
            "",
        ]
    )


class ServeDemo(serve.Command):
    def __init__(self, password: str) -> None:
        super().__init__()
        self.password = password

    def greeting(self, origin: str, certificate: Path | None) -> str:
        lines = [how_to_sign_in(self.password, origin), *notice.for_terminal()]
        return "\n".join([*lines, "Press Ctrl-C to stop.", ""])
