"""Positional binary trigrams (Riseman and Hanson): which three letters stand together, at which place, in some word.

The tables hold one bit for each triple and place. A string with a triple whose bit is off is no word, and the place
shows where it went wrong.
"""

_LAST_PLACE = 12


def positional_trigrams(word: str) -> list[str]:
    """Returns one key for each letter of `word`: its place, and the letter between its neighbours."""
    padded = f"^{word}$"
    return [f"{padded[place : place + 3]}{min(place, _LAST_PLACE):x}" for place in range(len(word))]
