"""A mail message. Of its headers only the subject is prose, and what it quotes or includes is someone else's."""

import re

from purview.markup.annotations import Annotations, Declared, Tables
from purview.markup.shared.languages import is_english
from purview.markup.shared.messages import read_body

_HEADER = re.compile(r"(?P<name>[!-9;-~]+):(?: *(?:Re|Fwd?):)*(?P<value>.*(?:\n[ \t].*)*)\n?", re.IGNORECASE)
_FIRST_HEADER = re.compile(r"(?:From .*\n)?(?=(?:[A-Z][a-z]*|[A-Za-z]+(?:-[A-Za-z0-9]+)+):)")
# Headers that an editor shows among other text, or that belong to a part or a forwarded message.
_KNOWN_HEADER = (
    r"(?:From|To|Cc|Bcc|Date|Sent|Reply-To|In-Reply-To|References|Message-I[Dd]|MIME-Version|(?:Content|X)-[\w-]+)"
)
_NOT_THE_WRITERS = re.compile(
    rf"""^[ \t]*(?:\w{{0,10}}>|\|).* | ^.*(?:writes|wrote):\ *$ | ^<\#/?\w+.*>\ *$ | ^--\S.*
       | ^{_KNOWN_HEADER}:.*(?:\n[ \t].*)* | ^[A-Za-z0-9+/]{{60,}}=*$ | ^Subject:(?:\ *(?:Re|Fwd?):)*""",
    re.MULTILINE | re.VERBOSE,
)
_SUBJECT_END = re.compile(r"^Subject:.*(\n)", re.MULTILINE)
# The lines that mail programs put around a message that they forward.
_FORWARDING = r"""[-_=]{2,}+[ ]*+(?:(?:start|begin)(?:[ ]of)?[ ])?(?:forwarded|original)\b
                | begin[ ]forwarded[ ]message: | <\#mml[ ].*message/rfc822"""
_FORWARDING_END = r"-{2,}+[ ]*+end(?:[ ]of)?[ ](?:forwarded|original)\b | <\#/mml>"
_IN_ANY_CASE = re.MULTILINE | re.VERBOSE | re.IGNORECASE
_FORWARDING_LINE = re.compile(rf"^[ \t]*+(?:(?P<opener>{_FORWARDING}) | {_FORWARDING_END})", _IN_ANY_CASE)
# Another's message, whose lines bear no mark, also shows by its headers, or by a line that says who wrote it.
_INCLUDED = re.compile(
    rf"""^[ \t]*+(?: {_FORWARDING}
                   | content-type:[ ]*+message/rfc822
                   | \*?from:.*+\n(?:[ \t].*+\n)?\*?(?:sent|date|to|cc|subject):
                   | (?:on[ ](?:.*+\n)?|[^@\n]*+@).*\b(?:wrote|writes):[ ]*+\n(?!\s*+(?:\w{{0,10}}>|\|)) )""",
    _IN_ANY_CASE,
)
_LANGUAGES = re.compile(r"^Content-Language:\s*+([a-z][\w-]*+(?:\s*+,\s*+[\w-]++)*+)", re.MULTILINE | re.IGNORECASE)
_HEADERS_END = re.compile(r"^(?:$|--)|\Z", re.MULTILINE)
_PART_END = re.compile(r"^--\S|\Z", re.MULTILINE)
_END = re.compile(r"^(?:-- +$|-----Original Message-----|diff --git )", re.MULTILINE)
# In such a message, lines are broken within words, or a signature would no longer hold.
_ENCODED = re.compile(
    r"^(?:Content-Transfer-Encoding: *(?:quoted|base64)|Content-Type: *text/html|-----BEGIN PGP SIGNED)",
    re.MULTILINE | re.IGNORECASE,
)


class Scanner:
    """The scanner for mail."""

    def __init__(self, tables: Tables, declared: Declared) -> None:
        pass

    def scan(self, annotations: Annotations) -> None:
        text = annotations.text
        body = _read_headers(annotations) if annotations.at_start else 0
        for match in _NOT_THE_WRITERS.finditer(text, body):
            annotations.block(*match.span())
        for subject in _SUBJECT_END.finditer(text, body):
            annotations.block(*subject.span(1))
        if _ENCODED.search(text):
            annotations.protect(0, len(text))
        _note_languages(annotations)
        _protect_included(annotations, body)
        read_body(annotations, body, _END)


def _note_languages(annotations: Annotations) -> None:
    """Reads Content-Language, of the message or of one of its parts. If it lists English, that is the language."""
    # Emacs makes the headers opaque.
    text = annotations.written
    headers_end = _HEADERS_END.search(text) if annotations.at_start and _FIRST_HEADER.match(text) else None
    for header in _LANGUAGES.finditer(text):
        listed = [code.strip().lower() for code in header[1].split(",")]
        language = next(filter(is_english, listed), listed[0])
        if headers_end and header.start() < headers_end.start():
            annotations.document_language(header.end(), language)
        elif part_end := annotations.find(_PART_END, header.end()):
            annotations.language(header.end(), part_end.start(), language)


def _protect_included(annotations: Annotations, position: int) -> None:
    """Protects each forwarded message, and the original under a reply."""
    while opener := _INCLUDED.search(annotations.text, position):
        position = _end_of_included(annotations.text, opener.end())
        annotations.quotation(opener.start(), position)


def _end_of_included(text: str, start: int) -> int:
    """Returns the end of an included message: its closing line, or the end of the text. It may forward another."""
    depth = 1
    for line in _FORWARDING_LINE.finditer(text, start):
        depth += 1 if line["opener"] else -1
        if not depth:
            return line.end()
    return len(text)


def _read_headers(annotations: Annotations) -> int:
    """Hides all of the headers but the subject's text, and returns where they end."""
    first = _FIRST_HEADER.match(annotations.text)
    if not first:
        return 0
    position = first.end()
    annotations.block(0, position)
    while header := _HEADER.match(annotations.text, position):
        if header["name"].lower() == "subject":
            annotations.block(position, header.start("value"))
            position = header.end("value")
        annotations.block(position, header.end())
        position = header.end()
    return position
