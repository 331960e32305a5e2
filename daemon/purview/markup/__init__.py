"""Sorts a document's text into prose, protected and opaque, with one module for each syntax.

Prose is marked, and changed when that is sure. Protected text is only marked. Opaque text is not read at all.
To add a syntax, write a module with a `Scanner`, and list it in lexicon/rules/markup/syntaxes.toml.
"""
