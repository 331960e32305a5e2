"""The daemon, its wire messages, and a client for them."""
