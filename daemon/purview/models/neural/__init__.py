"""The optional neural language model. Only `folder` and `questions` may be imported without the `neural` extra."""
