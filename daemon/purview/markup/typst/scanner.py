"""Typst, whose markup, code and mathematics nest in each other.

A stack holds the modes that are open, and each has a step that reads to its next token. All that is not markup is
hidden, in runs that end where markup resumes. If code proves never to close, what was found in it is dropped and it is
read again as markup. Only so much is read again, which keeps the time linear; the rest is just left protected.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from purview.markup.annotations import Annotations, Declared, Hidden, Tables
from purview.markup.typst.leaves import MARKUP, Leaves

_NAME = r"[^\W\d][\w-]*+"
_EXPRESSION = re.compile(
    rf"""(?:context[ ]++)?+
         (?: (?P<statement>let|set|show|import|include|return)(?![\w-]) | (?P<control>if|for|while)(?![\w-])
           | (?P<name>{_NAME}(?:\.{_NAME})*+) | \d++(?:\.\d++)?[a-z%]*+ | (?=[("{{\[`$]) (?P<bare>) )""",
    re.VERBOSE,
)
_FIELDS = re.compile(rf"(?:\.{_NAME})*+")
_ELSE = re.compile(r"[ \t]*+else(?![\w-])")
_CODE = re.compile(r"""[][(){}"$`]|//|/\*""")
_STATEMENT = re.compile(r"""[][(){}"$`;\n]|//|/\*""")
_MATHEMATICS = re.compile(r"""\\.|["$#]|//|/\*|\n[ \t]*+\n""")
_COMMENT = re.compile(r"/\*|\*/")
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"', re.DOTALL)
_SENTENCE = re.compile(r'"[A-Za-z][a-z]*+,? [A-Za-z]')
# These two are sought backwards: from a string, and from the parenthesis that opens its arguments.
_LANGUAGE_KEY = re.compile(r"(?<![\w-])lang\s*+:\s*+\Z")
_TEXT_CALL = re.compile(r"(?<![\w.-])(?P<set>set\s++)?text\Z")
_LONGEST_KEY = 20
# The statements that set the language of all that follows: a rule for text, and a template that is given the rest.
_SETS_THE_REST = re.compile(r"#(?:set\s++text\(|show\s*+:)")
_ITALIC_STYLE = re.compile(r'style:\s*+"(?:italic|oblique)"')
_LONGEST_HEAD = 200
# How many times its own length may be read again.
_REREADINGS = 4


class Scanner:
    """The scanner for Typst."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        self._functions = {name: kind for kind, names in tables("typst").items() for name in names.split()}

    def scan(self, annotations: Annotations) -> None:
        _Reader(annotations, self._functions).read()


@dataclass(slots=True)
class _Mode:
    """One level of nesting: markup, an expression, a statement, code in brackets, mathematics or a comment."""

    step: Callable[["_Mode"], None]
    start: int
    # How many spans had been hidden when it began.
    hidden_before: int
    # How the code that leads into it or out of it stands in the sentence.
    role: Hidden
    is_markup: bool = False
    is_protected: bool = False
    # In markup, the brackets that are open as mere text.
    brackets: int = 0
    # In markup, whether all of it is in italics, and where the open italics within it began.
    is_italic: bool = False
    italic_from: int | None = None
    # The languages that hold to its end, each with where it began.
    languages: tuple[tuple[int, str], ...] = ()
    # In an expression, the function that it calls.
    function: str = ""


class _Reader:
    """One scan of a Typst text."""

    def __init__(self, annotations: Annotations, functions: dict[str, str]) -> None:
        self._annotations, self._text, self._functions = annotations, annotations.text, functions
        self._leaves = Leaves(annotations)
        self._modes = [_Mode(self._markup, 0, 0, Hidden.BLOCK, is_markup=True)]
        self._position = 0
        # Where the run of code that is being read began, and how it stands if nothing else decides that.
        self._run_start, self._role = 0, Hidden.CODE
        self._rereading_budget = _REREADINGS * len(self._text)

    def read(self) -> None:
        while self._modes:
            mode = self._modes[-1]
            mode.step(mode)

    def _markup(self, mode: _Mode) -> None:
        while token := MARKUP.search(self._text, self._position):
            kind = token.lastgroup
            start, self._position = token.span()
            if kind == "paragraph" or token[0] == "_":
                self._switch_italics(mode, token)
            if kind == "paragraph" and len(self._modes) == 1:
                self._annotations.restart(token.end())
            elif kind == "code":
                self._run_start, self._role = start, Hidden.CODE
                return self._open(token[0], start)
            elif kind == "open":
                mode.brackets += 1
            elif kind == "close" and mode.brackets:
                mode.brackets -= 1
            elif kind == "close" and len(self._modes) > 1:
                return self._close_content(mode, start)
            else:
                self._position = self._leaves.read(token)
        return self._end_of_text()

    def _switch_italics(self, mode: _Mode, token: re.Match[str]) -> None:
        """Begins or ends italics at an underscore, or ends them with their paragraph."""
        if mode.italic_from is not None:
            self._annotations.italic(mode.italic_from, token.start())
        mode.italic_from = token.end() if mode.italic_from is None and token[0] == "_" else None

    def _expression(self, mode: _Mode) -> None:
        """Reads an expression after a hash, which goes on only while a call or a field follows with no space."""
        fields = _FIELDS.match(self._text, self._position)
        start = self._position = fields.end() if fields else self._position
        following = self._text[start : start + 1]
        if following == "[":
            self._open_trailing_content(mode, start)
        elif following == "(":
            self._open(following, start)
        else:
            if following == ";":
                self._position += 1
            self._close()

    def _statement(self, mode: _Mode) -> None:
        token = _STATEMENT.search(self._text, self._position)
        if not token:
            self._position = len(self._text)
            self._close()
        elif token[0] in "\n;)]}":
            self._position = token.end() if token[0] == ";" else token.start()
            self._close()
        else:
            self._open(token[0], token.start())

    def _control(self, mode: _Mode) -> None:
        """Reads a condition or a loop: a statement that ends with its body, unless `else` follows."""
        after_body = self._text[self._position - 1] in "]}"
        if after_body and not _ELSE.match(self._text, self._position):
            self._close()
        else:
            self._statement(mode)

    def _code(self, mode: _Mode) -> None:
        token = _CODE.search(self._text, self._position)
        if not token:
            self._end_of_text()
        elif token[0] in ")]}":
            self._position = token.end()
            self._close()
            if token[0] == ")" and mode.languages and self._text.startswith("[", self._position):
                # The content is the call's last argument.
                self._open("[", self._position)
                self._modes[-1].languages = mode.languages
        else:
            self._open(token[0], token.start())

    def _mathematics(self, mode: _Mode) -> None:
        token = _MATHEMATICS.search(self._text, self._position)
        if not token:
            return self._end_of_text()
        self._position = token.end()
        if token[0] == "$":
            self._close()
        elif token[0].startswith("\n"):
            # Only a displayed formula is likely to have a blank line. Any other is still being typed.
            if self._modes[-2].is_markup and not self._text[mode.start + 1].isspace():
                self._abandon(len(self._modes) - 1, token.start())
        elif not token[0].startswith("\\"):
            self._open(token[0], token.start())
        return None

    def _comment(self, mode: _Mode) -> None:
        token = _COMMENT.search(self._text, self._position)
        if not token:
            return self._end_of_text()
        if token[0] == "/*":
            return self._open(token[0], token.start())
        self._position = token.end()
        if self._modes[-2].step != self._comment:
            self._annotations.comment(mode.start, token.end())
        if self._modes[-2].is_markup:
            self._role = Hidden.MARK
        return self._close()

    def _open(self, opener: str, start: int) -> None:
        self._position = start + len(opener)
        if opener == "#":
            self._open_expression(start)
        elif opener == "[":
            self._open_content(start, Hidden.BLOCK, is_protected=False)
        elif opener == '"':
            self._string(start)
        elif opener == "`":
            self._position = self._leaves.raw_end(start)
        elif opener == "//":
            self._position = self._leaves.line_comment(start)
        elif opener == "$":
            self._push(self._mathematics, start)
        elif opener == "/*":
            self._push(self._comment, start)
        else:
            self._push(self._code, start)

    def _open_expression(self, start: int) -> None:
        head = _EXPRESSION.match(self._text, start + 1)
        if not head:
            return
        self._position = head.end()
        if head["statement"]:
            self._role = Hidden.BLOCK
            self._push(self._statement, start)
        elif head["control"]:
            self._push(self._control, start)
        else:
            call = self._push(self._expression, start)
            _, _, call.function = (head["name"] or "").rpartition(".")
            if head["bare"] is not None and self._text[head.end()] != "[":
                self._open(self._text[head.end()], head.end())

    def _open_trailing_content(self, call: _Mode, start: int) -> None:
        kind = self._functions.get(call.function)
        is_apart = kind == "block" or self._run_start > call.start
        self._open_content(start, Hidden.BLOCK if is_apart else Hidden.MARK, kind == "protected")
        style = _ITALIC_STYLE.search(self._text, call.start, min(start, call.start + _LONGEST_HEAD))
        self._modes[-1].is_italic = kind == "italic" or bool(style)

    def _open_content(self, start: int, role: Hidden, is_protected: bool) -> None:
        self._position = start + 1
        self._annotations.hide(self._run_start, start + 1, role)
        content = _Mode(
            self._markup, start, len(self._annotations.hidden), role, is_markup=True, is_protected=is_protected
        )
        self._modes.append(content)

    def _close_content(self, mode: _Mode, end: int) -> None:
        self._modes.pop()
        self._run_start, self._role = end, mode.role
        self._record(mode, end)

    def _record(self, mode: _Mode, end: int) -> None:
        """Records what holds of the text in a mode that ends here."""
        for start, language in mode.languages:
            self._annotations.language(start, end, language)
        if mode.is_protected:
            self._annotations.protect(mode.start, end)
        if mode.is_italic:
            self._annotations.italic(mode.start, end)
        if mode.italic_from is not None:
            self._annotations.italic(mode.italic_from, end)

    def _string(self, start: int) -> None:
        string = _STRING.match(self._text, start)
        if not string:
            return self._end_of_text()
        self._position = string.end()
        if self._modes[-1].step == self._code and self._before(_LANGUAGE_KEY, start):
            self._note_language(string[0][1:-1])
        if self._modes[-1].step == self._code and self._shows_strings() and _SENTENCE.match(string[0]):
            self._annotations.block(self._run_start, start + 1)
            self._annotations.protect(*string.span())
            self._run_start, self._role = string.end() - 1, Hidden.BLOCK
        return None

    def _before(self, pattern: re.Pattern[str], end: int) -> re.Match[str] | None:
        return pattern.search(self._text, max(0, end - _LONGEST_KEY), end)

    def _note_language(self, language: str) -> None:
        """Gives the `lang` of the open arguments to the mode in which it holds."""
        owner, arguments = self._modes[-2:]
        call = self._before(_TEXT_CALL, arguments.start)
        if owner.step == self._statement and _SETS_THE_REST.match(self._text, owner.start):
            scope = self._modes[-3]
        elif owner.step == self._expression and self._functions.get(owner.function) != "protected":
            scope = owner
        elif call:
            scope = owner if call["set"] else arguments
        else:
            return
        if scope is self._modes[0]:
            self._annotations.switch_language(arguments.start, language)
        else:
            scope.languages += ((arguments.start, language),)

    def _shows_strings(self) -> bool:
        """Whether the strings here may be shown, as a call's title or caption.

        Those of `raw` and statements are code.
        """
        call = self._modes[-2]
        return call.step == self._expression and self._functions.get(call.function) not in ("protected", "code")

    def _push(self, step: Callable[[_Mode], None], start: int) -> _Mode:
        self._modes.append(_Mode(step, start, len(self._annotations.hidden), Hidden.CODE))
        return self._modes[-1]

    def _close(self) -> None:
        mode = self._modes.pop()
        self._note_quotation(mode, self._position)
        self._record(mode, self._position)
        if not self._modes[-1].is_markup:
            return
        if mode.function and self._role is Hidden.CODE:
            self._leaves.word(self._run_start, self._position)
        else:
            self._annotations.hide(self._run_start, self._position, self._role)

    def _note_quotation(self, mode: _Mode, end: int) -> None:
        if self._functions.get(mode.function) == "quotation":
            self._annotations.quotation(mode.start, end)

    def _end_of_text(self) -> None:
        """Abandons the outermost open mode that is not content. Content may be left open, as it hides nothing."""
        end = len(self._text)
        for depth, mode in enumerate(self._modes):
            leads_to_content = depth + 1 < len(self._modes) and self._modes[depth + 1].is_markup
            self._note_quotation(mode, end)
            if not mode.is_markup and not (mode.step == self._expression and leads_to_content):
                return self._abandon(depth, end)
            self._record(mode, end)
        return self._modes.clear()

    def _abandon(self, depth: int, limit: int) -> None:
        """Drops the modes from `depth` on, with what they hid, and reads their text again if the budget allows."""
        mode = self._modes[depth]
        del self._modes[depth:]
        del self._annotations.hidden[mode.hidden_before :]
        self._annotations.unclosed(mode.start, limit)
        self._rereading_budget -= limit - mode.start
        self._position = mode.start + 1 if self._rereading_budget >= 0 else limit
