"""The languages that the engine checks, and the interface that each gives it."""
