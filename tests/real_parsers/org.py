"""Org by Emacs's org-element. One Emacs reads all the texts, with org-tree.el."""

import json
import subprocess
import tempfile
from pathlib import Path

from real_parsers import Parsed
from support import EMACS


def parse(texts):
    with tempfile.TemporaryDirectory() as folder:
        given, trees = Path(folder, "texts.json"), Path(folder, "trees.json")
        given.write_text(json.dumps(texts, ensure_ascii=False), encoding="utf-8")
        command = [EMACS, "-Q", "--batch", "-l", Path(__file__).with_name("org-tree.el"), "-f", "org-tree-main"]
        done = subprocess.run([*command, given, trees], capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stderr
        return [Parsed(*tree) if tree else None for tree in json.loads(trees.read_text(encoding="utf-8"))]
