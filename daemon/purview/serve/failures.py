"""Words the message that a client gets when its request fails."""

import sys
import traceback

from purview.errors import PurviewError


def error_message(error: Exception) -> str:
    """Returns the message for the client. An unexpected error is also logged."""
    if isinstance(error, PurviewError):
        return str(error)
    # The frames alone: an exception's own message may quote the writer's text.
    print(*traceback.format_tb(error.__traceback__), type(error).__name__, file=sys.stderr)
    return f"internal error ({type(error).__name__}); please report it"
