"""LaTeX: `scanner` reads the `tokens`, finds macros in the `table`, and reads `arguments` up to their `closers`."""
