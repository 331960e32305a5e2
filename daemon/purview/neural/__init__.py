"""The optional neural language model. `conversion`, `network`, `scorer` and `tokenizer` need its packages."""
