"""Turns a ranking into a verdict: its wording, the reasons not to mark it, and the reasons not to change the text."""
