"""`Pack`, under the name by which callers of `Checker` know it."""

from purview.languages.english.pack import Pack

__all__ = ["Pack"]
