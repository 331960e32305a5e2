"""Sorts a document's text into prose, protected and opaque.

Prose is marked, and changed when that is sure. Protected text is only marked. Opaque text is not read at all.

`syntaxes` picks a scanner for a file, the scanner records what it finds as `annotations`, and that becomes the
`layout` that the engine reads. `shared` holds what several scanners need. Every other module or package here is one
syntax. To add a syntax, write a module with a `Scanner`, and list it in lexicon/rules/markup/syntaxes.toml.
"""
