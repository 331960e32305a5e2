"""English. Start with language.py, which puts its parts together."""
