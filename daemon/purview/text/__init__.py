"""Plain text: decoding, tokens, letter case and positions."""
