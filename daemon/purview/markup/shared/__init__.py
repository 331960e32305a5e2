"""What several syntaxes have in common, such as front matter, quotations and comments that switch checking off."""
