"""Markdown: `scanner` reads the blocks, `directives` adds those of MyST, and `inline` reads within a paragraph.

`jupyter` finds the mathematics of a notebook's cell.
"""
