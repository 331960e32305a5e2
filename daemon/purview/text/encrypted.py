"""Recognises the names of encrypted files. Nothing that is learned from their text is saved."""

import re

# The second part is for Emacs's backups: "notes.gpg~" and "notes.gpg.~2~".
_ENCRYPTED = re.compile(r"\.(?:gpg|pgp|age|asc)(?:~|\.~[0-9]+~)?\Z", re.IGNORECASE)


def is_encrypted_name(name: str) -> bool:
    return bool(_ENCRYPTED.search(name))
