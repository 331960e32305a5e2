"""The language server. It adapts the protocol's messages to the engine's `FullTextDocument`."""
