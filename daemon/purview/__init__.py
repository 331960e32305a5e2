"""Purview, a cooperative English checker.

`check(text)` returns what is wrong with a text, and `fix(text)` makes the sure corrections. See docs/python.md.
"""

__all__ = ["PurviewError", "Verdict", "check", "fix"]

# Every command imports this, so it imports nothing itself, not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from purview.api import PurviewError, Verdict, check, fix
    from purview.version import __version__ as __version__
else:

    def __getattr__(name):
        if name == "__version__":
            from purview.version import __version__

            return __version__
        if name not in __all__:
            raise AttributeError(f"module 'purview' has no attribute {name!r}")
        from purview import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__, "__version__"})
