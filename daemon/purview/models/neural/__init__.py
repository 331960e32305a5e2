"""The optional neural language model. Only `folder` may be imported without the `neural` extra."""
