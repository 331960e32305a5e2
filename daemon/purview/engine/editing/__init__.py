"""A document that is being edited: what was typed in it, what is still unchecked, and what awaits the rescorer."""
