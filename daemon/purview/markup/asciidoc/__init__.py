"""AsciiDoc: `scanner` reads the blocks, and `inline` the markup within a paragraph."""
