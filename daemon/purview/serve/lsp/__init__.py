"""The language server. Unlike the daemon, it holds the whole text of each open document."""
