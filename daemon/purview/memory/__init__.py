"""What Purview remembers: personal words, habits, and the document at hand."""
