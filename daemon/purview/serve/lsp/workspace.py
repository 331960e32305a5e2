"""The open documents: which settings and words apply to each, whose turn it is, and when its findings are told."""

import os
import re
import shlex
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from pygls.uris import to_fs_path

from purview import system
from purview.engine.checker import Checker
from purview.engine.editing.background import Background
from purview.engine.editing.session import Session
from purview.engine.settings import Settings
from purview.engine.settings.files import document_settings
from purview.engine.verdicts import Verdict
from purview.errors import PurviewError
from purview.serve.lsp.document import Document
from purview.serve.lsp.settings import ClientSettings
from purview.serve.lsp.text import Text

_ENCRYPTED = re.compile(r"\.(?:gpg|pgp|age|asc)\Z")
# In seconds: how often a long check's findings are told, a busy model is looked at, and an idle one is kept.
_TELL_EVERY, _LOOK_EVERY, _MODEL_IDLE = 0.25, 0.05, 600


@dataclass
class Opened:
    uri: str
    version: int
    # Empty if it is no file, and the client has no folder open.
    folder: str
    document: Document
    # False after any sign that the client's text is not this one. No edit is offered then.
    is_in_step: bool = True
    # How many of the client's buffers are open at this address, and whether that has been more than one.
    buffers: int = 1
    is_shared: bool = False
    # What was last told, for which version, and when the next may be.
    told: list[Verdict] = field(default_factory=list)
    told_version: int | None = None
    tell_at: float = 0.0


class Workspace:
    def __init__(self, flags: Mapping[str, object], publish: Callable[[Opened, list[Verdict]], None]) -> None:
        self.checker, self._publish = Checker(personal=True), publish
        if system.HAS_UNIX_SOCKETS:
            from purview.serve.shared_model import open_shared_model

            self.checker.model.open = open_shared_model
        self.background = Background(self.checker.model.rest, _MODEL_IDLE)
        self.settings = ClientSettings(flags, self.checker.warn)
        self.encoding = "utf-16"
        self.roots: list[str] = []
        # The one that was last edited is last.
        self._open: dict[str, Opened] = {}
        self._troubles: set[str] = set()

    def __contains__(self, uri: str) -> bool:
        return uri in self._open

    def __getitem__(self, uri: str) -> Opened:
        if uri not in self._open:
            raise PurviewError(f"{uri:.200} is not open")
        return self._open[uri]

    def open(self, uri: str, version: int, language: str, text: str) -> None:
        if uri in self._open:
            self._share(self._open[uri])
            return
        name = to_fs_path(uri) if uri.startswith("file:") else None
        path = Path(name) if name and "\0" not in name else None
        folder = str(Path(os.path.realpath(path)).parent) if path else "".join(self.roots[:1])
        syntax = self.checker.pack.syntaxes.for_editor(language, path, text)
        memory = self.checker.memory(secret=bool(_ENCRYPTED.search(uri)))
        session = Session(self.checker.pipeline(self._settings(uri, text, folder)), memory, follows_dialect=False)
        document = Document(Text(text, self.encoding), syntax, session, self.background)
        self._open[uri] = Opened(uri, version, folder, document)
        self._settle(self._open[uri])

    def _share(self, opened: Opened) -> None:
        """Neovim gives all unnamed buffers one address. Nothing tells whose a change is, so no text is kept."""
        self.lose_step(opened, "the editor has several buffers open at this address", "all of them are closed")
        opened.buffers += 1
        opened.is_shared = True
        opened.document.change(0, len(opened.document.text.string), "")

    def lose_step(self, opened: Opened, sign: str, remedy: str = "it is opened again") -> None:
        """Stops edits to a document whose text may not be the client's, and tells the user once."""
        if opened.is_in_step:
            opened.is_in_step = False
            self.checker.warn(f"{opened.uri:.200}: {sign}; nothing is changed there until {remedy}")

    def edited(self, uri: str, version: int) -> None:
        self._open[uri] = opened = self._open.pop(uri)
        opened.version, opened.tell_at = version, 0.0

    def close(self, uri: str) -> None:
        opened = self[uri]
        self._publish(opened, [])
        opened.buffers -= 1
        if not opened.buffers:
            self.background.drop(self._open.pop(uri).document)

    def take_notices(self) -> Iterator[str]:
        """Says which corrections the writer has just rejected, and how to reverse that."""
        for opened in self._open.values():
            memory = opened.document.session.memory
            for wrong, _ in memory.take_rejections():
                command = f"run: purview habits forget {shlex.quote(wrong)}"
                remedy = "open the document again" if memory.lasting.is_transient else command
                yield f'"{wrong}" will not be corrected again. To reverse that, {remedy}'

    def project_of(self, opened: Opened) -> str:
        """The innermost of the client's folders that has it, or else its own."""
        roots = (root for root in self.roots if Path(opened.folder).is_relative_to(root))
        return max(roots, key=len, default=opened.folder)

    def refresh(self) -> None:
        """Has each document checked again if its settings or words have changed."""
        for opened in self._open.values():
            self._settle(opened)

    def _settle(self, opened: Opened) -> None:
        checker, document, text = self.checker, opened.document, opened.document.text.string
        checker.refresh()
        memory = document.session.memory
        memory.local = checker.local_words(opened.folder, checker.pack.syntaxes.local_words(text))
        document.session.pipeline = checker.pipeline_for(self._settings(opened.uri, text, opened.folder), memory)
        document.rescore = checker.model.rescorer(document.session.pipeline)
        document.settle()

    def _settings(self, uri: str, text: str, folder: str) -> Settings:
        """Failing those, the client's or the defaults. They change nothing, as what was lost may have forbidden it."""
        try:
            return self.checker.pipeline(document_settings(uri, text, folder, self.settings.changes)).settings
        except PurviewError as error:
            if str(error) not in self._troubles:
                self._troubles.add(str(error))
                self.checker.warn(f"{error}; nothing is corrected automatically until that is mended")
        with suppress(PurviewError):
            return self.checker.pipeline(Settings().updated(self.settings.changes | {"auto": "off"})).settings
        return Settings(auto="off")

    def hurry(self, opened: Opened) -> None:
        """Has it checked before the others, and without waiting for the writer to pause."""
        self._open[opened.uri] = self._open.pop(opened.uri)
        document, now = opened.document, time.monotonic()
        document.settle_at, document.caret.pause = now, document.caret.pause and now

    def work(self) -> float | None:
        """Takes one step. Returns in how many seconds there may be another, or None if only a message can bring one."""
        for owner, job, is_news in self.background.take_finished():
            cast(Document, owner).hear(job, is_news)
        if any(map(self._step, reversed(self._open.values()))):
            return 0.0
        self.checker.sync()
        documents, now = [opened.document for opened in self._open.values()], time.monotonic()
        times = [when for document in documents for when in (document.settle_at, document.caret.pause) if when]
        times += [now + _LOOK_EVERY for document in documents if document.awaits_model]
        return max(0.0, min(times) - now) if times else None

    def _step(self, opened: Opened) -> bool:
        document, now = opened.document, time.monotonic()
        if document.settle_at is not None and now >= document.settle_at:
            self._settle(opened)
        has_worked = document.step(now)
        if not has_worked or (now >= opened.tell_at and document.findings() != opened.told):
            self.tell(opened)
        return has_worked

    def tell(self, opened: Opened) -> None:
        findings = opened.document.findings()
        if (findings, opened.version) != (opened.told, opened.told_version):
            began = time.monotonic()
            self._publish(opened, findings)
            opened.told, opened.told_version = findings, opened.version
            # Thousands of findings take long to send, and must not take the time from checking.
            opened.tell_at = began + max(_TELL_EVERY, 10 * (time.monotonic() - began))
