"""A customer whose every move in practice is the test's to make."""

import base64
from pathlib import Path

import cv2

from scoring.challenge import Move
from tests.support.views import view, wall

PROMPTS = {
    Move.LEFT: "Move the phone left",
    Move.UP: "Raise the phone",
    Move.CENTER: "Back to the middle",
}


class Puppet:
    def __init__(self, visitor, link, first="center"):
        self.visitor = visitor
        pictures = {
            "wall": wall(),
            **{str(move): view(move) for move in PROMPTS},
            **{f"{move}-wrist": view(move, arc=0) for move in (Move.LEFT, Move.UP)},
        }
        jpegs = {
            name: base64.b64encode(cv2.imencode(".jpg", pictures[name])[1]).decode()
            for name in (first, *pictures)
        }
        visitor.open(link)
        visitor.page.evaluate(Path(__file__).with_suffix(".js").read_text(), jpegs)
        visitor.page.locator('[data-screen="consent"] [data-action="capture"]').click()

    def show(self, picture, move=Move.CENTER):
        self.visitor.page.evaluate("([name, to]) => puppet(name, to)", [picture, move.target])

    def obey(self, move, picture=None):
        """Waits for the prompt, and then makes the move: properly, or so that `picture` is seen."""
        self.visitor.is_told(PROMPTS[move])
        self.show(picture or str(move), move)
