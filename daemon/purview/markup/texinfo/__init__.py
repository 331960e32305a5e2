"""Texinfo: `scanner` reads line commands and environments, and `braces` the commands that take braces."""
