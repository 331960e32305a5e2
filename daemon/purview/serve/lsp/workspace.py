"""The editor's open files: which settings apply to each, whose turn it is, and when its diagnostics are published."""

import os
import shlex
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from pygls.uris import to_fs_path

from purview.engine.checker import Checker
from purview.engine.editing.document import Configuration
from purview.engine.editing.full_text import FullTextDocument
from purview.engine.settings import Settings
from purview.engine.settings.files import document_settings
from purview.errors import PurviewError
from purview.languages.facts import name_of
from purview.serve.lsp.positions import Positions
from purview.serve.lsp.settings import ClientSettings
from purview.serve.rescoring import start_rescoring
from purview.text.encrypted import has_encrypted_entry, is_encrypted_name
from purview.view.verdicts import Verdict

# In seconds: how often a long check's findings are published, and how long an idle model is kept.
_PUBLISH_EVERY, _MODEL_IDLE = 0.25, 600


@dataclass
class OpenFile:
    """The engine's document for an address that the editor has opened, with the protocol's state for it."""

    uri: str
    version: int
    # Empty if it is no file, and the editor has no folder open.
    folder: str
    document: FullTextDocument
    positions: Positions
    # False after any sign that the editor's text is not this one. No edit is offered then.
    is_in_sync: bool = True
    # How many of the editor's buffers are open at this address, and whether that has been more than one.
    buffers: int = 1
    is_shared: bool = False
    # What was last published, for which version, and when the next may be.
    published: list[Verdict] = field(default_factory=list)
    published_version: int | None = None
    publish_at: float = 0.0

    def replace(self, start: int, end: int, new: str) -> None:
        for edit in self.document.replace(start, end, new):
            self.positions.apply_edit(edit)

    def may_edit_up_to(self, end: int) -> bool:
        """Whether an edit that ends at this offset is sure to reach the same text in the editor."""
        return self.is_in_sync and not self.positions.is_ambiguous(self.positions.position(end))


class Workspace:
    """The open files, by their addresses."""

    def __init__(self, flags: Mapping[str, object], publish: Callable[[OpenFile, list[Verdict]], None]) -> None:
        self.checker, self._publish = Checker(personal=True), publish
        self.queue = start_rescoring(self.checker, _MODEL_IDLE)
        self.settings = ClientSettings(flags, self.checker.warn)
        self.encoding = "utf-16"
        self.roots: list[str] = []
        # The one that was last edited is last.
        self._open: dict[str, OpenFile] = {}
        self._reported_errors: set[str] = set()
        self._reported_languages: set[str] = set()

    def __contains__(self, uri: str) -> bool:
        return uri in self._open

    def __getitem__(self, uri: str) -> OpenFile:
        if uri not in self._open:
            raise PurviewError(f"{uri:.200} is not open")
        return self._open[uri]

    def open(self, uri: str, version: int, language: str, text: str) -> None:
        if uri in self._open:
            self._open_again(self._open[uri])
            return
        name = to_fs_path(uri) if uri.startswith("file:") else None
        path = Path(name) if name and "\0" not in name else None
        folder = str(Path(os.path.realpath(path)).parent) if path else next(iter(self.roots), "")
        document = FullTextDocument(
            self.checker,
            self.queue,
            self.checker.memory(secret=is_encrypted_name(name or uri) or has_encrypted_entry(text)),
            partial(self._configuration, uri, folder),
            text=text,
            syntax=self.checker.syntaxes.for_editor(language, path, text),
        )
        self._open[uri] = OpenFile(uri, version, folder, document, Positions(text, self.encoding))

    def _open_again(self, file: OpenFile) -> None:
        # Neovim gives all unnamed buffers one address. Nothing tells whose a change is, so no text is kept.
        self.mark_out_of_sync(file, "the editor has several buffers open at this address", "all of them are closed")
        file.buffers += 1
        file.is_shared = True
        file.replace(0, len(file.document.text), "")

    def mark_out_of_sync(self, file: OpenFile, cause: str, remedy: str = "it is opened again") -> None:
        """Stops edits to a file whose text may not be the editor's, and tells the user once."""
        if file.is_in_sync:
            file.is_in_sync = False
            self.checker.warn(f"{file.uri:.200}: {cause}; nothing is changed there until {remedy}")

    def edited(self, uri: str, version: int) -> None:
        self._open[uri] = file = self._open.pop(uri)
        file.version, file.publish_at = version, 0.0

    def close(self, uri: str) -> None:
        file = self[uri]
        self._publish(file, [])
        file.buffers -= 1
        if not file.buffers:
            del self._open[uri]
            file.document.close()

    def take_notices(self) -> Iterator[str]:
        """Yields a message for each correction that has just been rejected, and each language that is not checked."""
        for file in self._open.values():
            memory = file.document.memory
            for wrong, _ in memory.take_rejections():
                command = f"run: purview habits forget {shlex.quote(wrong)}"
                remedy = "open the document again" if memory.stored_habits.is_transient else command
                yield f'"{wrong}" will not be corrected again. To reverse that, {remedy}'
            for code in set(memory.unchecked.take_languages()) - self._reported_languages:
                self._reported_languages.add(code)
                yield f"text in {name_of(code)} is not checked. To add the language, run: purview languages add {code}"

    def project_of(self, file: OpenFile) -> str:
        """Returns the innermost of the editor's folders that has the file, or else the file's own."""
        roots = (root for root in self.roots if Path(file.folder).is_relative_to(root))
        return max(roots, key=len, default=file.folder)

    def refresh(self) -> None:
        """Has each file checked again if its settings or words have changed."""
        for file in self._open.values():
            file.document.refresh()

    def _configuration(self, uri: str, folder: str, text: str) -> Configuration:
        return Configuration(self._settings(uri, folder, text), folder, self.checker.syntaxes.local_words(text))

    def _settings(self, uri: str, folder: str, text: str) -> Settings:
        """Returns the file's settings. If those are bad, it returns the editor's, or else the defaults."""
        try:
            return self.checker.pipeline(document_settings(uri, text, folder, self.settings.changes)).settings
        except PurviewError as error:
            if str(error) not in self._reported_errors:
                self._reported_errors.add(str(error))
                self.checker.warn(f"{error}; nothing is corrected automatically until that is mended")
        # Nothing is changed under these, since the settings that were lost may have forbidden it.
        with suppress(PurviewError):
            return self.checker.pipeline(Settings().updated(self.settings.changes | {"auto": "off"})).settings
        return Settings(auto="off")

    def check_first(self, file: OpenFile) -> None:
        """Has it checked before the others, and without waiting for the writer to pause."""
        self._open[file.uri] = self._open.pop(file.uri)
        file.document.stop_waiting()

    def work(self) -> float | None:
        """Takes one step. Returns in how many seconds there may be another, or None if only a message can bring one."""
        self.queue.deliver()
        if any(map(self._step, reversed(self._open.values()))):
            return 0.0
        self.checker.sync()
        times = [when for file in self._open.values() if (when := file.document.next_step_at) is not None]
        return max(0.0, min(times) - time.monotonic()) if times else None

    def _step(self, file: OpenFile) -> bool:
        may_publish = time.monotonic() >= file.publish_at
        has_worked = file.document.step()
        if not has_worked or (may_publish and file.document.findings() != file.published):
            self._publish_if_changed(file)
        return has_worked

    def _publish_if_changed(self, file: OpenFile) -> None:
        findings = file.document.findings()
        if (findings, file.version) != (file.published, file.published_version):
            began = time.monotonic()
            self._publish(file, findings)
            file.published, file.published_version = findings, file.version
            # Thousands of findings take long to send, and must not take the time from checking.
            file.publish_at = began + max(_PUBLISH_EVERY, 10 * (time.monotonic() - began))
