"""Purview, a cooperative English checker.

`check(text)` gives what is wrong with a text, and `fix(text)` makes the sure corrections. See docs/python.md.
"""

__version__ = "0.3.0"
__all__ = ["PurviewError", "Verdict", "check", "fix"]

# Every command imports this, so it imports nothing itself, not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from purview.api import PurviewError, Verdict, check, fix
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'purview' has no attribute {name!r}")
        from purview import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__})
