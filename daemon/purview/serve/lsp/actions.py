"""Diagnostics for findings, the code actions that are offered for each, and the commands that those run."""

from collections.abc import Callable, Iterator
from pathlib import Path

from lsprotocol import types

from purview.engine.settings.files import PROJECT_WORDS, nearest, switch_rule_off
from purview.errors import PurviewError
from purview.languages.english.mechanics import MECHANICS
from purview.serve.lsp.positions import Positions
from purview.serve.lsp.workspace import OpenFile, Workspace
from purview.serve.notify import tell_editors
from purview.text.letters import fold
from purview.view import PATTERN
from purview.view.verdicts import KINDS, Verdict

QUICK_FIX, FIX_ALL = "quickfix", "source.fixAll.purview"
_SEVERITIES = {
    "sure": types.DiagnosticSeverity.Error,
    "likely": types.DiagnosticSeverity.Warning,
    "possible": types.DiagnosticSeverity.Information,
}
# A long selection gets the actions of only its first findings.
_MOST_FINDINGS = 10


def diagnostic(positions: Positions, finding: Verdict) -> types.Diagnostic:
    offered = f" ({', '.join(finding.suggestions[:3])})" if finding.suggestions else ""
    place, severity = positions.range(finding.start, finding.end), _SEVERITIES[finding.confidence]
    return types.Diagnostic(place, finding.message + offered, severity, finding.rule, source="purview")


def text_edits(positions: Positions, findings: list[Verdict]) -> list[types.TextEdit]:
    return [types.TextEdit(positions.range(f.start, f.end), f.suggestions[0]) for f in findings]


def is_wanted(kind: str, only: list[str]) -> bool:
    """Whether a request for `only` these kinds of action, or for any if that is empty, takes this one."""
    return not only or any(kind == wanted or kind.startswith(wanted + ".") for wanted in only)


class Actions:
    """The code actions and commands of one workspace."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        # Whether the client can refuse an edit that was made for another version of the text.
        self.has_versions = False
        # Each with the types of its arguments, of which the first is the document's address.
        self.commands: dict[str, tuple[Callable[..., None], list[type]]] = {
            "purview.learn": (self._learn, [str, str, str]),
            "purview.saveWord": (self._save_word, [str, str, str]),
            "purview.ignore": (self._ignore, [str, int, int, str]),
            "purview.ruleOff": (self._rule_off, [str, str]),
        }

    def at(self, file: OpenFile, place: types.Range, only: list[str]) -> Iterator[types.CodeAction]:
        low, high = file.positions.span(place)
        here = [f for f in file.document.findings() if low <= f.end and f.start <= high]
        if is_wanted(QUICK_FIX, only):
            for finding in here[:_MOST_FINDINGS]:
                yield from self._for_finding(file, finding)
        if not is_wanted(FIX_ALL, only):
            return
        if sure := [finding for finding in file.document.automatic_findings() if file.may_edit_up_to(finding.end)]:
            yield types.CodeAction(f"Apply all sure fixes ({len(sure)})", FIX_ALL, edit=self._edit(file, sure))

    def _for_finding(self, file: OpenFile, finding: Verdict) -> Iterator[types.CodeAction]:
        about, word = diagnostic(file.positions, finding), finding.text

        def action(title: str, name: str, *arguments: object) -> types.CodeAction:
            command = types.Command(title=title, command=f"purview.{name}", arguments=[file.uri, *arguments])
            return types.CodeAction(title, QUICK_FIX, [about], command=command)

        for rank, meant in enumerate(finding.suggestions if file.may_edit_up_to(finding.end) else ()):
            change = action(f'Change "{" ".join(word.split())}" to "{" ".join(meant.split())}"', "learn", word, meant)
            change.edit = self._edit(file, [finding._replace(suggestions=(meant,))])
            change.is_preferred = rank == 0
            yield change
        if finding.unknown:
            yield action(f'Save "{word}" in your words', "saveWord", word, "user")
        if finding.unknown and file.folder:
            yield action(f'Save "{word}" in the project\'s words', "saveWord", word, "project")
        yield action("Ignore it here", "ignore", finding.start, finding.end, word)
        if finding.rule.startswith(PATTERN) or finding.rule in (*KINDS, *MECHANICS):
            yield action(f'Switch off the rule "{finding.rule.removeprefix(PATTERN)}"', "ruleOff", finding.rule)

    def _edit(self, file: OpenFile, findings: list[Verdict]) -> types.WorkspaceEdit:
        edits = text_edits(file.positions, findings)
        if not self.has_versions:
            return types.WorkspaceEdit(changes={file.uri: edits})
        version = types.OptionalVersionedTextDocumentIdentifier(uri=file.uri, version=file.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(version, edits)])

    def run(self, name: str, arguments: list[object]) -> None:
        if name not in self.commands:
            raise PurviewError(f"there is no command {name!r:.60}")
        command, kinds = self.commands[name]
        if list(map(type, arguments)) != kinds:
            raise PurviewError(f"{name} takes {', '.join(kind.__name__ for kind in kinds)}")
        command(self._workspace[str(arguments[0])], *arguments[1:])

    def _learn(self, file: OpenFile, wrong: str, meant: str) -> None:
        file.document.memory.learn(fold(wrong), fold(meant))

    def _save_word(self, file: OpenFile, word: str, scope: str) -> None:
        if scope == "user":
            file.document.memory.personal.add([word])
        elif scope == "project" and file.folder:
            present = nearest(file.folder, PROJECT_WORDS)
            folder = str(Path(present).parent) if present else self._workspace.project_of(file)
            self._workspace.checker.folder_words(folder).add([word])
        else:
            raise PurviewError(f"a word cannot be saved for {scope!r:.60} here")
        self._announce_change()

    def _ignore(self, file: OpenFile, start: int, end: int, text: str) -> None:
        if file.document.text[start:end] != text:
            raise PurviewError("the text has changed since that was offered")
        file.document.ignore(start, end)

    def _rule_off(self, file: OpenFile, rule: str) -> None:
        rule = rule.removeprefix(PATTERN)
        # This fails for a rule that there is not, which must never reach the file.
        self._workspace.checker.pipeline(file.document.settings.updated({"rules-off": [rule]}))
        switch_rule_off(rule)
        self._announce_change()

    def _announce_change(self) -> None:
        self._workspace.refresh()
        tell_editors()
