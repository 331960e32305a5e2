"""reStructuredText: `scanner` reads the `lines` as elements, with the help of `directives`, `tables` and `inline`."""
