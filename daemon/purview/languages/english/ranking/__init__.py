"""Ranks what may have been meant for a word: candidates and their features, the judge, and the neural rescorer."""
