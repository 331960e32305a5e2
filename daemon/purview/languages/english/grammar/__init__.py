"""The phrase grammar and its parser; error patterns and their automaton."""
