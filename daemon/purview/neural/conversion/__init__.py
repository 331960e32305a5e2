"""Downloads a model, reads it from any of its file formats, and converts it to the one that Purview runs."""
