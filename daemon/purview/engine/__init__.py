"""The engine: a window over the text, a court that hears each word, and one judge."""
