"""Typst: `scanner` follows the nesting of markup, code and mathematics, and `leaves` reads what does not nest."""
