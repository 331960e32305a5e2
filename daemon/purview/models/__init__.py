"""The statistical models: n-grams, tags, the channel, differential grammars, ALEK, trees, and the neural model."""
