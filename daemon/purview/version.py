"""The version of Purview. It has a module of its own, so that no layer has to import the package above it."""

__version__ = "0.5.0"
