"""Recognises encrypted files. Nothing that is learned from their text is saved."""

import re

# The second part is for Emacs's backups: "notes.gpg~" and "notes.gpg.~2~".
_ENCRYPTED = re.compile(r"\.(?:gpg|pgp|age|asc)(?:~|\.~[0-9]+~)?\Z", re.IGNORECASE)
_ORG_CRYPT_TAG = re.compile(r"^(?:\*+ |[ \t]*#\+filetags:).*:crypt:", re.IGNORECASE | re.MULTILINE)


def is_encrypted_name(name: str) -> bool:
    return bool(_ENCRYPTED.search(name))


def has_encrypted_entry(text: str) -> bool:
    """Whether the text has an Org entry that is tagged for org-crypt, and so was or will be encrypted."""
    return bool(_ORG_CRYPT_TAG.search(text))
