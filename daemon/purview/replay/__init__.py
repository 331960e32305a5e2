"""Sends keystroke logs through a daemon."""
