"""The BLAKE2 hashes. They are hashlib's own, without the 4 MB of OpenSSL that importing hashlib loads."""

from _blake2 import blake2b, blake2s

__all__ = ["blake2b", "blake2s"]
