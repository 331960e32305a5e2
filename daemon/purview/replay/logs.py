"""Opens a keystroke log in whichever format it has."""

import re
from pathlib import Path

from purview.errors import PurviewError
from purview.replay.aalto import is_aalto, read_aalto
from purview.replay.dribble import read_dribble
from purview.replay.keylog import Log, read_keylog
from purview.text.files import decode, read_bytes

READERS = {"keylog": read_keylog, "aalto": read_aalto, "dribble": read_dribble}
_BY_SUFFIX = {".keylog": "keylog", ".jsonl": "keylog", ".tsv": "aalto", ".csv": "aalto", ".dribble": "dribble"}


def _format_of(name: str, data: bytes) -> str:
    head = data[:4000].replace(b"\0", b"").decode("ascii", "ignore")
    if is_aalto(head.partition("{")[0]):
        return "aalto"
    if re.match(r'\s*\{\s*"', head):
        return "keylog"
    return _BY_SUFFIX.get(Path(name).suffix.lower(), "dribble")


def read_logs(name: str, log_format: str | None = None) -> list[Log]:
    data = read_bytes(name)
    log_format = log_format or _format_of(name, data)
    # Emacs writes each of the first 256 characters to a dribble file as one byte, C-@ among them.
    text = data.decode("latin-1") if log_format == "dribble" else decode(data, name).text
    logs = READERS[log_format](text, name)
    if not logs:
        raise PurviewError(f"{name}: there is no log in it")
    return logs
