"""The one exception that reaches users."""


class PurviewError(Exception):
    """A problem that the user can act on. The message names the cause, and is shown without a traceback."""
