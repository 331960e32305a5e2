"""Runs the command line, for `python -m purview`."""

from purview.cli import main

main()
