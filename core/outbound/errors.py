class OutboundError(Exception):
    """No answer came. The message is for the user, and never quotes a URL's path or query."""


class Refused(OutboundError):
    """The URL is not one that this server may call."""


class TimedOut(OutboundError):
    pass
