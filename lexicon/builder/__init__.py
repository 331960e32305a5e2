"""Builds the pack from pinned sources and a folder of text. Run it with `make lexicon`."""
