"""Checking files: finding them, correcting them, and formatting their findings."""
