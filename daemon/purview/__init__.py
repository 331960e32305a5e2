"""Purview, a cooperative English checker. Its interfaces are the command line and the wire; see docs/."""

__version__ = "0.2.0"
