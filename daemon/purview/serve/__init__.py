"""The servers: the daemon with its wire messages and client, the ispell pipe, and the language server."""
