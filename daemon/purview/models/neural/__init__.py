"""The optional neural language model. Only `folder`, `interface`, `loading` and `cache` work without its packages."""
