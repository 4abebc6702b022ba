"""The problem screens that a customer meets, on the page's word."""

from uuid import UUID

from sessions_app.models import Event, State
from sessions_app.services.lifecycle import locked, record

# Each one adds rows to the timeline and the feeds, on a link's word alone.
MAX_PROBLEMS = 20


def note_problem(session_id: UUID, screen: str | None) -> None:
    """`None` says that the customer has got past the last one."""
    with locked(session_id) as session:
        # Reports are sent without waiting, so one can arrive after the capture.
        if session.state in (State.ANALYZING, State.COMPLETE) or session.stuck_on == screen:
            return
        if screen and session.timeline.filter(event=Event.PROBLEM_SHOWN).count() < MAX_PROBLEMS:
            session.stuck_on = screen
            record(session, Event.PROBLEM_SHOWN, only=["stuck_on"], screen=screen)
        elif session.stuck_on:
            session.stuck_on = ""
            session.save(update_fields=["stuck_on"])
