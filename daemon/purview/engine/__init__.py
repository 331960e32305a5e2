"""The path of a word: session, window, candidates, judge, rescorer, and the policy for automatic changes."""
