"""What is counted or learned: n-grams, tags, the channel, differential grammars, ALEK, and the neural model."""
