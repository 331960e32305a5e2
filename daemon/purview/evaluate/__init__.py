"""Measuring Purview: keystroke replay, scoring, and fitting the judge."""
