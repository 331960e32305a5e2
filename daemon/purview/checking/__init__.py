"""Checking files: finding them, mending them, and the forms that findings are shown in."""
